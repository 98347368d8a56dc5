# What SEMP's documents leave to their prose. livespec applies this to every SEMP contract, the vendor's files too,
# before any overlay of your own. A path that a contract lacks is passed over.
overlay: 1.0.0
info: { title: SEMP deletion rules and default objects, version: "1" }
actions:
  - target: $.paths['/msgVpns']
    update:
      x-livespec: { builtIn: [default], accessScope: vpn }
  - target: >-
      $.paths['/msgVpns/{msgVpnName}/clientProfiles', '/msgVpns/{msgVpnName}/aclProfiles',
      '/msgVpns/{msgVpnName}/clientUsernames']
    update:
      x-livespec: { builtIn: [default] }
  - target: >-
      $.paths['/msgVpns/{msgVpnName}/queues', '/msgVpns/{msgVpnName}/topicEndpoints',
      '/msgVpns/{msgVpnName}/restDeliveryPoints/{restDeliveryPointName}/queueBindings',
      '/msgVpns/{msgVpnName}/kafkaSenders/{kafkaSenderName}/queueBindings',
      '/msgVpns/{msgVpnName}/kafkaReceivers/{kafkaReceiverName}/topicBindings']
    update:
      x-livespec: { holdsParent: true }
  - target: $.paths['/msgVpns/{msgVpnName}/clientUsernames', '/msgVpns/{msgVpnName}/authorizationGroups']
    update:
      x-livespec:
        uses:
          clientProfileName: /msgVpns/{msgVpnName}/clientProfiles
          aclProfileName: /msgVpns/{msgVpnName}/aclProfiles
