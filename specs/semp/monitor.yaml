openapi: 3.1.0
info:
  title: SEMP v2 monitor
  version: "2.49"
  description: Reads the settings of a broker together with its running state. A compact subset of Solace's API, with the same names and limits.
servers: [{ url: "http://localhost:8080/SEMP/v2/monitor" }]
security: [{ basicAuth: [] }, { bearerAuth: [] }]

# prettier-ignore
paths:
  /:
    get:
      operationId: getBroker
      summary: Read the broker
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/BrokerResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about:
    get:
      operationId: getAbout
      summary: Read the links to what describes this API and its caller
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/api:
    get:
      operationId: getAboutApi
      summary: Read the platform and SEMP version
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutApiResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/user:
    get:
      operationId: getAboutUser
      summary: Read the calling user
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/user/msgVpns:
    get:
      operationId: getAboutUserMsgVpns
      summary: List the caller's access to each message VPN
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserMsgVpnsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/user/msgVpns/{msgVpnName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getAboutUserMsgVpn
      summary: Read the caller's access to a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns:
    get:
      operationId: getMsgVpns
      summary: List message VPNs
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpn
      summary: Read a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnQueues
      summary: List queues
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueuesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    get:
      operationId: getMsgVpnQueue
      summary: Read a queue
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/subscriptions:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    get:
      operationId: getMsgVpnQueueSubscriptions
      summary: List a queue's subscriptions
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/subscriptions/{subscriptionTopic}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }, { $ref: "#/components/parameters/subscriptionTopic" }]
    get:
      operationId: getMsgVpnQueueSubscription
      summary: Read a queue's subscription
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/msgs:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    get:
      operationId: getMsgVpnQueueMsgs
      summary: List the messages waiting in a queue
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueMsgsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/msgs/{msgId}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }, { $ref: "#/components/parameters/msgId" }]
    get:
      operationId: getMsgVpnQueueMsg
      summary: Read a waiting message
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueMsgResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientProfiles:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnClientProfiles
      summary: List client profiles
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfilesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientProfiles/{clientProfileName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientProfileName" }]
    get:
      operationId: getMsgVpnClientProfile
      summary: Read a client profile
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnAclProfiles
      summary: List ACL profiles
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }]
    get:
      operationId: getMsgVpnAclProfile
      summary: Read an ACL profile
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/publishTopicExceptions:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }]
    get:
      operationId: getMsgVpnAclProfilePublishTopicExceptions
      summary: List publish exceptions
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/publishTopicExceptions/{publishTopicExceptionSyntax},{publishTopicException}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }, { $ref: "#/components/parameters/publishTopicExceptionSyntax" }, { $ref: "#/components/parameters/publishTopicException" }]
    get:
      operationId: getMsgVpnAclProfilePublishTopicException
      summary: Read a publish exception
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/subscribeTopicExceptions:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }]
    get:
      operationId: getMsgVpnAclProfileSubscribeTopicExceptions
      summary: List subscribe exceptions
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/subscribeTopicExceptions/{subscribeTopicExceptionSyntax},{subscribeTopicException}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }, { $ref: "#/components/parameters/subscribeTopicExceptionSyntax" }, { $ref: "#/components/parameters/subscribeTopicException" }]
    get:
      operationId: getMsgVpnAclProfileSubscribeTopicException
      summary: Read a subscribe exception
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientUsernames:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnClientUsernames
      summary: List client usernames
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernamesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientUsernames/{clientUsername}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientUsername" }]
    get:
      operationId: getMsgVpnClientUsername
      summary: Read a client username
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernameResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clients:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnClients
      summary: List connected clients
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clients/{clientName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientName" }]
    get:
      operationId: getMsgVpnClient
      summary: Read a connected client
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnBridges
      summary: List bridges
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }]
    get:
      operationId: getMsgVpnBridge
      summary: Read a bridge
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}/remoteMsgVpns:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }]
    get:
      operationId: getMsgVpnBridgeRemoteMsgVpns
      summary: List a bridge's remote VPNs
      parameters: [{ $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}/remoteMsgVpns/{remoteMsgVpnName},{remoteMsgVpnLocation},{remoteMsgVpnInterface}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }, { $ref: "#/components/parameters/remoteMsgVpnName" }, { $ref: "#/components/parameters/remoteMsgVpnLocation" }, { $ref: "#/components/parameters/remoteMsgVpnInterface" }]
    get:
      operationId: getMsgVpnBridgeRemoteMsgVpn
      summary: Read a bridge's remote VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }

# prettier-ignore
components:
  securitySchemes:
    basicAuth: { type: http, scheme: basic }
    bearerAuth: { type: http, scheme: bearer }
  parameters:
    msgVpnName: { name: msgVpnName, in: path, required: true, schema: { type: string } }
    queueName: { name: queueName, in: path, required: true, schema: { type: string } }
    subscriptionTopic: { name: subscriptionTopic, in: path, required: true, schema: { type: string } }
    msgId: { name: msgId, in: path, required: true, schema: { type: string } }
    clientProfileName: { name: clientProfileName, in: path, required: true, schema: { type: string } }
    aclProfileName: { name: aclProfileName, in: path, required: true, schema: { type: string } }
    publishTopicExceptionSyntax: { name: publishTopicExceptionSyntax, in: path, required: true, schema: { type: string } }
    publishTopicException: { name: publishTopicException, in: path, required: true, schema: { type: string } }
    subscribeTopicExceptionSyntax: { name: subscribeTopicExceptionSyntax, in: path, required: true, schema: { type: string } }
    subscribeTopicException: { name: subscribeTopicException, in: path, required: true, schema: { type: string } }
    clientUsername: { name: clientUsername, in: path, required: true, schema: { type: string } }
    clientName: { name: clientName, in: path, required: true, schema: { type: string } }
    bridgeName: { name: bridgeName, in: path, required: true, schema: { type: string } }
    bridgeVirtualRouter: { name: bridgeVirtualRouter, in: path, required: true, schema: { type: string } }
    remoteMsgVpnName: { name: remoteMsgVpnName, in: path, required: true, schema: { type: string } }
    remoteMsgVpnLocation: { name: remoteMsgVpnLocation, in: path, required: true, schema: { type: string } }
    remoteMsgVpnInterface: { name: remoteMsgVpnInterface, in: path, required: true, schema: { type: string } }
  schemas:
    Broker:
      type: object
      description: Settings that hold for the whole broker.
      properties:
        authClientCertRevocationCheckMode: { type: string, enum: [none, ocsp, crl, ocsp-crl] }
        guaranteedMsgingEnabled: { type: boolean }
        guaranteedMsgingMaxMsgSpoolUsage: { type: integer, format: int64 }
        rxMsgCount: { type: integer, format: int64 }
        serviceAmqpEnabled: { type: boolean }
        serviceMqttEnabled: { type: boolean }
        serviceSempPlainTextEnabled: { type: boolean }
        serviceSempPlainTextListenPort: { type: integer, format: int64 }
        serviceSempSessionIdleTimeout: { type: integer, format: int32 }
        serviceSempSessionMaxLifetime: { type: integer, format: int32 }
        serviceSempTlsEnabled: { type: boolean }
        serviceSempTlsListenPort: { type: integer, format: int64 }
        serviceSmfEnabled: { type: boolean }
        serviceSmfPlainTextListenPort: { type: integer, format: int64 }
        serviceSmfTlsListenPort: { type: integer, format: int64 }
        txMsgCount: { type: integer, format: int64 }
        version: { type: string }
    BrokerLinks:
      type: object
      properties:
        aboutUri: { type: string }
        msgVpnsUri: { type: string }
        uri: { type: string }
    BrokerCollections:
      type: object
      properties:
        msgVpns: { $ref: "common.yaml#/components/schemas/SempCollection" }
    BrokerResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/Broker" }
        links: { $ref: "#/components/schemas/BrokerLinks" }
        collections: { $ref: "#/components/schemas/BrokerCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    About:
      type: object
      description: Has links and no attributes.
      properties: {}
    AboutLinks:
      type: object
      properties:
        apiUri: { type: string }
        uri: { type: string }
        userUri: { type: string }
    AboutCollections:
      type: object
      properties: {}
    AboutResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/About" }
        links: { $ref: "#/components/schemas/AboutLinks" }
        collections: { $ref: "#/components/schemas/AboutCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutApi:
      type: object
      description: What a client checks before it starts.
      properties:
        platform: { type: string }
        sempVersion: { type: string }
    AboutApiLinks:
      type: object
      properties:
        uri: { type: string }
    AboutApiCollections:
      type: object
      properties: {}
    AboutApiResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/AboutApi" }
        links: { $ref: "#/components/schemas/AboutApiLinks" }
        collections: { $ref: "#/components/schemas/AboutApiCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUser:
      type: object
      description: Who made this request.
      properties:
        globalAccessLevel: { type: string, enum: [admin, none, read-only, read-write] }
        sessionActive: { type: boolean }
        username: { type: string }
    AboutUserLinks:
      type: object
      properties:
        msgVpnsUri: { type: string }
        uri: { type: string }
    AboutUserCollections:
      type: object
      properties:
        msgVpns: { $ref: "common.yaml#/components/schemas/SempCollection" }
    AboutUserResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/AboutUser" }
        links: { $ref: "#/components/schemas/AboutUserLinks" }
        collections: { $ref: "#/components/schemas/AboutUserCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUserMsgVpn:
      type: object
      description: How much the caller may do in one message VPN.
      properties:
        msgVpnName: { type: string, x-identifying: true, x-identifyingDirect: true }
        accessLevel: { type: string, enum: [none, read-only, read-write] }
    AboutUserMsgVpnLinks:
      type: object
      properties:
        uri: { type: string }
    AboutUserMsgVpnCollections:
      type: object
      properties: {}
    AboutUserMsgVpnsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/AboutUserMsgVpn" } }
        links: { type: array, items: { $ref: "#/components/schemas/AboutUserMsgVpnLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/AboutUserMsgVpnCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUserMsgVpnResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/AboutUserMsgVpn" }
        links: { $ref: "#/components/schemas/AboutUserMsgVpnLinks" }
        collections: { $ref: "#/components/schemas/AboutUserMsgVpnCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpn:
      type: object
      description: A messaging space with its own clients, queues and limits.
      properties:
        msgVpnName: { type: string, x-identifying: true, x-identifyingDirect: true }
        alias: { type: string }
        authenticationBasicEnabled: { type: boolean }
        authenticationBasicProfileName: { type: string }
        authenticationBasicType: { type: string, enum: [internal, ldap, radius, none] }
        authenticationClientCertEnabled: { type: boolean }
        authenticationOauthEnabled: { type: boolean }
        authorizationProfileName: { type: string }
        authorizationType: { type: string, enum: [ldap, internal] }
        dmrEnabled: { type: boolean }
        enabled: { type: boolean }
        eventConnectionCountThreshold: { $ref: "#/components/schemas/MsgVpnEventConnectionCountThreshold" }
        eventLargeMsgThreshold: { type: integer, format: int64 }
        eventLogTag: { type: string }
        eventMsgSpoolUsageThreshold: { $ref: "#/components/schemas/MsgVpnEventMsgSpoolUsageThreshold" }
        exportSubscriptionsEnabled: { type: boolean }
        failureReason: { type: string }
        jndiEnabled: { type: boolean }
        maxConnectionCount: { type: integer, format: int64 }
        maxEgressFlowCount: { type: integer, format: int64 }
        maxEndpointCount: { type: integer, format: int64 }
        maxIngressFlowCount: { type: integer, format: int64 }
        maxMsgSpoolUsage: { type: integer, format: int64 }
        maxSubscriptionCount: { type: integer, format: int64 }
        maxTransactedSessionCount: { type: integer, format: int64 }
        maxTransactionCount: { type: integer, format: int64 }
        msgSpoolMsgCount: { type: integer, format: int64 }
        msgSpoolUsage: { type: integer, format: int64 }
        replicationBridgeAuthenticationBasicClientUsername: { type: string }
        replicationEnabled: { type: boolean }
        replicationRole: { type: string, enum: [active, standby] }
        rxMsgCount: { type: integer, format: int64 }
        sempOverMsgBusEnabled: { type: boolean }
        serviceAmqpPlainTextEnabled: { type: boolean }
        serviceAmqpPlainTextListenPort: { type: integer, format: int64 }
        serviceMqttPlainTextEnabled: { type: boolean }
        serviceMqttPlainTextListenPort: { type: integer, format: int64 }
        serviceRestIncomingPlainTextEnabled: { type: boolean }
        serviceRestIncomingPlainTextListenPort: { type: integer, format: int64 }
        serviceRestMode: { type: string, enum: [gateway, messaging] }
        serviceSmfPlainTextEnabled: { type: boolean }
        serviceSmfTlsEnabled: { type: boolean }
        state: { type: string }
        txMsgCount: { type: integer, format: int64 }
    MsgVpnEventConnectionCountThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64 }
        clearValue: { type: integer, format: int64 }
        setPercent: { type: integer, format: int64 }
        setValue: { type: integer, format: int64 }
    MsgVpnEventMsgSpoolUsageThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64 }
        clearValue: { type: integer, format: int64 }
        setPercent: { type: integer, format: int64 }
        setValue: { type: integer, format: int64 }
    MsgVpnLinks:
      type: object
      properties:
        aclProfilesUri: { type: string }
        bridgesUri: { type: string }
        clientProfilesUri: { type: string }
        clientUsernamesUri: { type: string }
        clientsUri: { type: string }
        queuesUri: { type: string }
        uri: { type: string }
    MsgVpnCollections:
      type: object
      properties:
        aclProfiles: { $ref: "common.yaml#/components/schemas/SempCollection" }
        bridges: { $ref: "common.yaml#/components/schemas/SempCollection" }
        clientProfiles: { $ref: "common.yaml#/components/schemas/SempCollection" }
        clientUsernames: { $ref: "common.yaml#/components/schemas/SempCollection" }
        clients: { $ref: "common.yaml#/components/schemas/SempCollection" }
        queues: { $ref: "common.yaml#/components/schemas/SempCollection" }
    MsgVpnsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpn" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpn" }
        links: { $ref: "#/components/schemas/MsgVpnLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueue:
      type: object
      description: Keeps messages until a consumer acknowledges them.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        queueName: { type: string, x-identifying: true, x-identifyingDirect: true }
        accessType: { type: string, enum: [exclusive, non-exclusive] }
        bindRequestCount: { type: integer, format: int64 }
        bindSuccessCount: { type: integer, format: int64 }
        consumerAckPropagationEnabled: { type: boolean }
        createdByManagement: { type: boolean }
        deadMsgQueue: { type: string }
        deletedMsgCount: { type: integer, format: int64 }
        deliveryCountEnabled: { type: boolean }
        deliveryDelay: { type: integer, format: int64 }
        durable: { type: boolean }
        egressEnabled: { type: boolean }
        eventBindCountThreshold: { $ref: "#/components/schemas/MsgVpnQueueEventBindCountThreshold" }
        eventMsgSpoolUsageThreshold: { $ref: "#/components/schemas/MsgVpnQueueEventMsgSpoolUsageThreshold" }
        eventRejectLowPriorityMsgLimitThreshold: { $ref: "#/components/schemas/MsgVpnQueueEventRejectLowPriorityMsgLimitThreshold" }
        ingressEnabled: { type: boolean }
        lastSpooledMsgId: { type: integer, format: int64 }
        maxBindCount: { type: integer, format: int64 }
        maxDeliveredUnackedMsgsPerFlow: { type: integer, format: int64 }
        maxMsgSize: { type: integer, format: int32 }
        maxMsgSpoolUsage: { type: integer, format: int64 }
        maxRedeliveryCount: { type: integer, format: int64 }
        maxTtl: { type: integer, format: int64 }
        msgSpoolPeakUsage: { type: integer, format: int64 }
        msgSpoolUsage: { type: integer, format: int64 }
        owner: { type: string }
        partitionCount: { type: integer, format: int32 }
        partitionRebalanceDelay: { type: integer, format: int64 }
        partitionRebalanceMaxHandoffTime: { type: integer, format: int64 }
        permission: { type: string, enum: [no-access, read-only, consume, modify-topic, delete] }
        redeliveredMsgCount: { type: integer, format: int64 }
        redeliveryDelayEnabled: { type: boolean }
        redeliveryDelayInitialInterval: { type: integer, format: int32 }
        redeliveryDelayMaxInterval: { type: integer, format: int32 }
        redeliveryDelayMultiplier: { type: integer, format: int32 }
        redeliveryEnabled: { type: boolean }
        rejectLowPriorityMsgEnabled: { type: boolean }
        rejectLowPriorityMsgLimit: { type: integer, format: int64 }
        rejectMsgToSenderOnDiscardBehavior: { type: string, enum: [never, when-queue-enabled, always] }
        replayState: { type: string }
        respectMsgPriorityEnabled: { type: boolean }
        respectTtlEnabled: { type: boolean }
        rxMsgRate: { type: integer, format: int64 }
        spooledByteCount: { type: integer, format: int64 }
        spooledMsgCount: { type: integer, format: int64 }
        txMsgRate: { type: integer, format: int64 }
        txUnackedMsgCount: { type: integer, format: int64 }
    MsgVpnQueueEventBindCountThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64 }
        clearValue: { type: integer, format: int64 }
        setPercent: { type: integer, format: int64 }
        setValue: { type: integer, format: int64 }
    MsgVpnQueueEventMsgSpoolUsageThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64 }
        clearValue: { type: integer, format: int64 }
        setPercent: { type: integer, format: int64 }
        setValue: { type: integer, format: int64 }
    MsgVpnQueueEventRejectLowPriorityMsgLimitThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64 }
        clearValue: { type: integer, format: int64 }
        setPercent: { type: integer, format: int64 }
        setValue: { type: integer, format: int64 }
    MsgVpnQueueLinks:
      type: object
      properties:
        msgsUri: { type: string }
        subscriptionsUri: { type: string }
        uri: { type: string }
    MsgVpnQueueCollections:
      type: object
      properties:
        msgs: { $ref: "common.yaml#/components/schemas/SempCollection" }
        subscriptions: { $ref: "common.yaml#/components/schemas/SempCollection" }
    MsgVpnQueuesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueue" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnQueue" }
        links: { $ref: "#/components/schemas/MsgVpnQueueLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnQueueCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueSubscription:
      type: object
      description: A topic whose messages the queue attracts.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        queueName: { type: string, x-identifying: true }
        subscriptionTopic: { type: string, x-identifying: true, x-identifyingDirect: true }
        createdByManagement: { type: boolean }
    MsgVpnQueueSubscriptionLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnQueueSubscriptionCollections:
      type: object
      properties: {}
    MsgVpnQueueSubscriptionsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueSubscription" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueSubscriptionResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnQueueSubscription" }
        links: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueMsg:
      type: object
      description: What is known about a waiting message, without its payload.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        queueName: { type: string, x-identifying: true }
        msgId: { type: integer, format: int64, x-identifying: true, x-identifyingDirect: true }
        attachmentSize: { type: integer, format: int64 }
        contentSize: { type: integer, format: int64 }
        dmqEligible: { type: boolean }
        expiryTime: { type: integer, format: int32 }
        priority: { type: integer, format: int32 }
        redeliveryCount: { type: integer, format: int32 }
        replicationGroupMsgId: { type: string }
        spooledTime: { type: integer, format: int32 }
        undelivered: { type: boolean }
    MsgVpnQueueMsgLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnQueueMsgCollections:
      type: object
      properties: {}
    MsgVpnQueueMsgsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueMsg" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueMsgLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueMsgCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueMsgResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnQueueMsg" }
        links: { $ref: "#/components/schemas/MsgVpnQueueMsgLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnQueueMsgCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientProfile:
      type: object
      description: Features and limits shared by a group of client usernames.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        clientProfileName: { type: string, x-identifying: true, x-identifyingDirect: true }
        allowBridgeConnectionsEnabled: { type: boolean }
        allowGuaranteedEndpointCreateDurability: { type: string, enum: [all, durable, non-durable] }
        allowGuaranteedEndpointCreateEnabled: { type: boolean }
        allowGuaranteedMsgReceiveEnabled: { type: boolean }
        allowGuaranteedMsgSendEnabled: { type: boolean }
        allowSharedSubscriptionsEnabled: { type: boolean }
        allowTransactedSessionsEnabled: { type: boolean }
        compressionEnabled: { type: boolean }
        elidingDelay: { type: integer, format: int64 }
        elidingEnabled: { type: boolean }
        elidingMaxTopicCount: { type: integer, format: int64 }
        eventSubscriptionCountThreshold: { $ref: "#/components/schemas/MsgVpnClientProfileEventSubscriptionCountThreshold" }
        maxConnectionCountPerClientUsername: { type: integer, format: int64 }
        maxEgressFlowCount: { type: integer, format: int64 }
        maxEndpointCountPerClientUsername: { type: integer, format: int64 }
        maxIngressFlowCount: { type: integer, format: int64 }
        maxMsgsPerTransaction: { type: integer, format: int32 }
        maxSubscriptionCount: { type: integer, format: int64 }
        maxTransactedSessionCount: { type: integer, format: int64 }
        maxTransactionCount: { type: integer, format: int64 }
        rejectMsgToSenderOnNoSubscriptionMatchEnabled: { type: boolean }
        serviceMinKeepaliveTimeout: { type: integer, format: int32 }
        serviceSmfMinKeepaliveEnabled: { type: boolean }
        tcpKeepaliveCount: { type: integer, format: int64 }
        tcpKeepaliveIdleTime: { type: integer, format: int64 }
        tcpKeepaliveInterval: { type: integer, format: int64 }
        tlsAllowDowngradeToPlainTextEnabled: { type: boolean }
    MsgVpnClientProfileEventSubscriptionCountThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64 }
        clearValue: { type: integer, format: int64 }
        setPercent: { type: integer, format: int64 }
        setValue: { type: integer, format: int64 }
    MsgVpnClientProfileLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnClientProfileCollections:
      type: object
      properties: {}
    MsgVpnClientProfilesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientProfile" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientProfileLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientProfileCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientProfileResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnClientProfile" }
        links: { $ref: "#/components/schemas/MsgVpnClientProfileLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnClientProfileCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfile:
      type: object
      description: Whether clients may connect, publish and subscribe.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        aclProfileName: { type: string, x-identifying: true, x-identifyingDirect: true }
        clientConnectDefaultAction: { type: string, enum: [allow, disallow] }
        publishTopicDefaultAction: { type: string, enum: [allow, disallow] }
        subscribeShareNameDefaultAction: { type: string, enum: [allow, disallow] }
        subscribeTopicDefaultAction: { type: string, enum: [allow, disallow] }
    MsgVpnAclProfileLinks:
      type: object
      properties:
        publishTopicExceptionsUri: { type: string }
        subscribeTopicExceptionsUri: { type: string }
        uri: { type: string }
    MsgVpnAclProfileCollections:
      type: object
      properties:
        publishTopicExceptions: { $ref: "common.yaml#/components/schemas/SempCollection" }
        subscribeTopicExceptions: { $ref: "common.yaml#/components/schemas/SempCollection" }
    MsgVpnAclProfilesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfile" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfileResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnAclProfile" }
        links: { $ref: "#/components/schemas/MsgVpnAclProfileLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnAclProfileCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfilePublishTopicException:
      type: object
      description: A topic for which publishTopicDefaultAction is reversed.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        aclProfileName: { type: string, x-identifying: true }
        publishTopicExceptionSyntax: { type: string, enum: [smf, mqtt], x-identifying: true, x-identifyingDirect: true }
        publishTopicException: { type: string, x-identifying: true, x-identifyingDirect: true }
    MsgVpnAclProfilePublishTopicExceptionLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnAclProfilePublishTopicExceptionCollections:
      type: object
      properties: {}
    MsgVpnAclProfilePublishTopicExceptionsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicException" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfilePublishTopicExceptionResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicException" }
        links: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfileSubscribeTopicException:
      type: object
      description: A topic for which subscribeTopicDefaultAction is reversed.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        aclProfileName: { type: string, x-identifying: true }
        subscribeTopicExceptionSyntax: { type: string, enum: [smf, mqtt], x-identifying: true, x-identifyingDirect: true }
        subscribeTopicException: { type: string, x-identifying: true, x-identifyingDirect: true }
    MsgVpnAclProfileSubscribeTopicExceptionLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnAclProfileSubscribeTopicExceptionCollections:
      type: object
      properties: {}
    MsgVpnAclProfileSubscribeTopicExceptionsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicException" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfileSubscribeTopicExceptionResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicException" }
        links: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientUsername:
      type: object
      description: An account that messaging clients log in with.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        clientUsername: { type: string, x-identifying: true, x-identifyingDirect: true }
        aclProfileName: { type: string }
        clientProfileName: { type: string }
        dynamic: { type: boolean }
        enabled: { type: boolean }
        guaranteedEndpointPermissionOverrideEnabled: { type: boolean }
        subscriptionManagerEnabled: { type: boolean }
    MsgVpnClientUsernameLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnClientUsernameCollections:
      type: object
      properties: {}
    MsgVpnClientUsernamesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientUsername" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientUsernameLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientUsernameCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientUsernameResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnClientUsername" }
        links: { $ref: "#/components/schemas/MsgVpnClientUsernameLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnClientUsernameCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClient:
      type: object
      description: One open messaging connection.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        clientName: { type: string, x-identifying: true, x-identifyingDirect: true }
        aclProfileName: { type: string }
        clientAddress: { type: string }
        clientId: { type: integer, format: int32 }
        clientProfileName: { type: string }
        clientUsername: { type: string }
        platform: { type: string }
        rxMsgCount: { type: integer, format: int64 }
        slowSubscriber: { type: boolean }
        softwareVersion: { type: string }
        txMsgCount: { type: integer, format: int64 }
        uptime: { type: integer, format: int32 }
    MsgVpnClientLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnClientCollections:
      type: object
      properties: {}
    MsgVpnClientsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnClient" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnClient" }
        links: { $ref: "#/components/schemas/MsgVpnClientLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnClientCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridge:
      type: object
      description: Draws messages in from another message VPN.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        bridgeName: { type: string, x-identifying: true, x-identifyingDirect: true }
        bridgeVirtualRouter: { type: string, enum: [primary, backup, auto], x-identifying: true, x-identifyingDirect: true }
        enabled: { type: boolean }
        inboundFailureReason: { type: string }
        inboundState: { type: string }
        maxTtl: { type: integer, format: int64 }
        outboundState: { type: string }
        remoteAuthenticationBasicClientUsername: { type: string }
        remoteAuthenticationScheme: { type: string, enum: [basic, client-certificate] }
        remoteConnectionRetryCount: { type: integer, format: int64 }
        remoteConnectionRetryDelay: { type: integer, format: int64 }
        remoteDeliverToOnePriority: { type: string, enum: [p1, p2, p3, p4, da] }
        remoteRouterName: { type: string }
        rxMsgCount: { type: integer, format: int64 }
        tlsCipherSuiteList: { type: string }
        txMsgCount: { type: integer, format: int64 }
        uptime: { type: integer, format: int64 }
    MsgVpnBridgeLinks:
      type: object
      properties:
        remoteMsgVpnsUri: { type: string }
        uri: { type: string }
    MsgVpnBridgeCollections:
      type: object
      properties:
        remoteMsgVpns: { $ref: "common.yaml#/components/schemas/SempCollection" }
    MsgVpnBridgesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridge" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridgeResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnBridge" }
        links: { $ref: "#/components/schemas/MsgVpnBridgeLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnBridgeCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridgeRemoteMsgVpn:
      type: object
      description: One place that the bridge can connect to.
      properties:
        msgVpnName: { type: string, x-identifying: true }
        bridgeName: { type: string, x-identifying: true }
        bridgeVirtualRouter: { type: string, enum: [primary, backup, auto], x-identifying: true }
        remoteMsgVpnName: { type: string, x-identifying: true, x-identifyingDirect: true }
        remoteMsgVpnLocation: { type: string, x-identifying: true, x-identifyingDirect: true }
        remoteMsgVpnInterface: { type: string, x-identifying: true, x-identifyingDirect: true }
        boundToQueue: { type: boolean }
        clientUsername: { type: string }
        compressedDataEnabled: { type: boolean }
        connectOrder: { type: integer, format: int32 }
        egressFlowWindowSize: { type: integer, format: int64 }
        enabled: { type: boolean }
        lastConnectionFailureReason: { type: string }
        queueBinding: { type: string }
        tlsEnabled: { type: boolean }
        unidirectionalClientProfile: { type: string }
        up: { type: boolean }
    MsgVpnBridgeRemoteMsgVpnLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnBridgeRemoteMsgVpnCollections:
      type: object
      properties: {}
    MsgVpnBridgeRemoteMsgVpnsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnLinks" } }
        collections: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnCollections" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridgeRemoteMsgVpnResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" }
        links: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnLinks" }
        collections: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnCollections" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
