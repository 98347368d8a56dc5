# A small broker. Each key is a collection's path without the API's base.
# A record may mix settings with state that only the monitor API shows.
/msgVpns:
  - { msgVpnName: default, enabled: true, maxMsgSpoolUsage: 1500, state: up, msgSpoolMsgCount: 3, msgSpoolUsage: 1536 }
  - { msgVpnName: shop, enabled: true, authenticationBasicType: internal, maxMsgSpoolUsage: 500, state: up }

/msgVpns/default/queues:
  - queueName: jobs
    accessType: non-exclusive
    permission: consume
    ingressEnabled: true
    egressEnabled: true
    durable: true
    msgSpoolUsage: 1536
    spooledMsgCount: 42
    lastSpooledMsgId: 42
  - { queueName: "#DEAD_MSG_QUEUE", ingressEnabled: true, egressEnabled: true, durable: true }
/msgVpns/default/queues/jobs/subscriptions:
  - { subscriptionTopic: jobs/> }
/msgVpns/default/queues/jobs/msgs:
  - { msgId: 40, attachmentSize: 256, priority: 4, redeliveryCount: 1, spooledTime: 1767225600, undelivered: false }
  - { msgId: 41, attachmentSize: 512, priority: 4, redeliveryCount: 0, spooledTime: 1767225660, undelivered: true }
  - { msgId: 42, attachmentSize: 768, priority: 9, redeliveryCount: 0, spooledTime: 1767225720, undelivered: true }
/msgVpns/default/clients:
  - { clientName: worker-1, clientId: 1, clientUsername: default, clientAddress: "192.0.2.10:50412", uptime: 3600 }

/msgVpns/shop/clientProfiles:
  - { clientProfileName: guaranteed, allowGuaranteedMsgSendEnabled: true, allowGuaranteedMsgReceiveEnabled: true }
/msgVpns/shop/aclProfiles:
  - { aclProfileName: orders-only, clientConnectDefaultAction: allow }
/msgVpns/shop/aclProfiles/orders-only/publishTopicExceptions:
  - { publishTopicExceptionSyntax: smf, publishTopicException: orders/> }
/msgVpns/shop/clientUsernames:
  - clientUsername: checkout
    password: checkout-secret
    enabled: true
    clientProfileName: guaranteed
    aclProfileName: orders-only
/msgVpns/shop/queues:
  - { queueName: orders, owner: checkout, ingressEnabled: true, egressEnabled: true, maxRedeliveryCount: 5 }
/msgVpns/shop/queues/orders/subscriptions:
  - { subscriptionTopic: orders/*/created }
  - { subscriptionTopic: orders/*/cancelled }
/msgVpns/shop/bridges:
  - { bridgeName: warehouse, bridgeVirtualRouter: auto, enabled: true, inboundState: ready-in-sync, uptime: 86400 }
/msgVpns/shop/bridges/warehouse,auto/remoteMsgVpns:
  - remoteMsgVpnName: stock
    remoteMsgVpnLocation: 192.0.2.20:55555
    remoteMsgVpnInterface: ""
    enabled: true
    up: true
