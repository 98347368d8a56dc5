openapi: 3.1.0
info:
  title: SEMP v2 action
  version: "2.49"
  description: Asks a broker to do something once, such as emptying a queue. A compact subset of Solace's API, with the same names and limits.
servers: [{ url: "http://localhost:8080/SEMP/v2/action" }]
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
  /about/user/logout:
    put:
      operationId: doAboutUserLogout
      summary: End the caller's session
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserLogout" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clearStats:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    put:
      operationId: doMsgVpnClearStats
      summary: Zero a message VPN's counters
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClearStats" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/deleteMsgs:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    put:
      operationId: doMsgVpnQueueDeleteMsgs
      summary: Empty a queue
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueDeleteMsgs" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/clearStats:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    put:
      operationId: doMsgVpnQueueClearStats
      summary: Zero a queue's counters
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueClearStats" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/startReplay:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    put:
      operationId: doMsgVpnQueueStartReplay
      summary: Replay logged messages into a queue
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueStartReplay" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/cancelReplay:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    put:
      operationId: doMsgVpnQueueCancelReplay
      summary: Stop a replay
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueCancelReplay" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/copyMsgFromQueue:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    put:
      operationId: doMsgVpnQueueCopyMsgFromQueue
      summary: Copy one message in from another queue
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueCopyMsgFromQueue" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/msgs/{msgId}/delete:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }, { $ref: "#/components/parameters/msgId" }]
    put:
      operationId: doMsgVpnQueueMsgDelete
      summary: Drop one waiting message
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueMsgDelete" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}/clearStats:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }]
    put:
      operationId: doMsgVpnBridgeClearStats
      summary: Zero a bridge's counters
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeClearStats" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}/disconnect:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }]
    put:
      operationId: doMsgVpnBridgeDisconnect
      summary: Drop a bridge's connection
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeDisconnect" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clients/{clientName}/clearStats:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientName" }]
    put:
      operationId: doMsgVpnClientClearStats
      summary: Zero a client's counters
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientClearStats" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clients/{clientName}/disconnect:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientName" }]
    put:
      operationId: doMsgVpnClientDisconnect
      summary: Drop a client's connection
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientDisconnect" } } } }
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }

# prettier-ignore
components:
  securitySchemes:
    basicAuth: { type: http, scheme: basic }
    bearerAuth: { type: http, scheme: bearer }
  parameters:
    msgVpnName: { name: msgVpnName, in: path, required: true, schema: { type: string } }
    queueName: { name: queueName, in: path, required: true, schema: { type: string } }
    msgId: { name: msgId, in: path, required: true, schema: { type: string } }
    clientName: { name: clientName, in: path, required: true, schema: { type: string } }
    bridgeName: { name: bridgeName, in: path, required: true, schema: { type: string } }
    bridgeVirtualRouter: { name: bridgeVirtualRouter, in: path, required: true, schema: { type: string } }
  schemas:
    Broker:
      type: object
      description: Settings that hold for the whole broker.
      properties: {}
    BrokerLinks:
      type: object
      properties:
        aboutUri: { type: string }
        msgVpnsUri: { type: string }
        uri: { type: string }
    BrokerResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/Broker" }
        links: { $ref: "#/components/schemas/BrokerLinks" }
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
    AboutResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/About" }
        links: { $ref: "#/components/schemas/AboutLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutApi:
      type: object
      description: What a client checks before it starts.
      properties:
        platform: { type: string, maxLength: 10, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
        sempVersion: { type: string, maxLength: 10, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
    AboutApiLinks:
      type: object
      properties:
        uri: { type: string }
    AboutApiResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/AboutApi" }
        links: { $ref: "#/components/schemas/AboutApiLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUser:
      type: object
      description: Who made this request.
      properties:
        globalAccessLevel: { type: string, enum: [admin, none, read-only, read-write], x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
        sessionActive: { type: boolean, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
        username: { type: string, minLength: 1, maxLength: 32, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
    AboutUserLinks:
      type: object
      properties:
        logoutUri: { type: string }
        msgVpnsUri: { type: string }
        uri: { type: string }
    AboutUserResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/AboutUser" }
        links: { $ref: "#/components/schemas/AboutUserLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUserMsgVpn:
      type: object
      description: How much the caller may do in one message VPN.
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
        accessLevel: { type: string, enum: [none, read-only, read-write], x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: global/none } }
    AboutUserMsgVpnLinks:
      type: object
      properties:
        uri: { type: string }
    AboutUserMsgVpnsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/AboutUserMsgVpn" } }
        links: { type: array, items: { $ref: "#/components/schemas/AboutUserMsgVpnLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUserMsgVpnResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/AboutUserMsgVpn" }
        links: { $ref: "#/components/schemas/AboutUserMsgVpnLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpn:
      type: object
      description: A messaging space with its own clients, queues and limits.
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnLinks:
      type: object
      properties:
        bridgesUri: { type: string }
        clearStatsUri: { type: string }
        clientsUri: { type: string }
        queuesUri: { type: string }
        uri: { type: string }
    MsgVpnsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpn" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpn" }
        links: { $ref: "#/components/schemas/MsgVpnLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueue:
      type: object
      description: Keeps messages until a consumer acknowledges them.
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        queueName: { type: string, minLength: 1, maxLength: 200, pattern: "^[^*?'<>&;]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnQueueLinks:
      type: object
      properties:
        cancelReplayUri: { type: string }
        clearStatsUri: { type: string }
        copyMsgFromQueueUri: { type: string }
        deleteMsgsUri: { type: string }
        msgsUri: { type: string }
        startReplayUri: { type: string }
        uri: { type: string }
    MsgVpnQueuesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueue" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnQueue" }
        links: { $ref: "#/components/schemas/MsgVpnQueueLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueMsg:
      type: object
      description: What is known about a waiting message, without its payload.
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        queueName: { type: string, minLength: 1, maxLength: 200, pattern: "^[^*?'<>&;]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        msgId: { type: integer, format: int64, minimum: 1, maximum: 9223372036854775807, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnQueueMsgLinks:
      type: object
      properties:
        deleteUri: { type: string }
        uri: { type: string }
    MsgVpnQueueMsgsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueMsg" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueMsgLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueMsgResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnQueueMsg" }
        links: { $ref: "#/components/schemas/MsgVpnQueueMsgLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClient:
      type: object
      description: One open messaging connection.
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        clientName: { type: string, minLength: 1, maxLength: 160, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnClientLinks:
      type: object
      properties:
        clearStatsUri: { type: string }
        disconnectUri: { type: string }
        uri: { type: string }
    MsgVpnClientsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnClient" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnClient" }
        links: { $ref: "#/components/schemas/MsgVpnClientLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridge:
      type: object
      description: Draws messages in from another message VPN.
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        bridgeName: { type: string, minLength: 1, maxLength: 150, pattern: "^[A-Za-z0-9\"~`!\\\\@$%|\\^()_+={}:,.#\\-;\\[\\]]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        bridgeVirtualRouter: { type: string, enum: [primary, backup, auto], x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnBridgeLinks:
      type: object
      properties:
        clearStatsUri: { type: string }
        disconnectUri: { type: string }
        uri: { type: string }
    MsgVpnBridgesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridge" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridgeResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnBridge" }
        links: { $ref: "#/components/schemas/MsgVpnBridgeLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    AboutUserLogout:
      type: object
      x-accessLevels: { put: global/none }
      properties: {}
    MsgVpnClearStats:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
    MsgVpnQueueDeleteMsgs:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
    MsgVpnQueueClearStats:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
    MsgVpnQueueStartReplay:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties:
        afterMsg: { type: string, minLength: 41, maxLength: 41, pattern: "^rmid1:[0-9a-fA-F]{5}-[0-9a-fA-F]{11}-[0-9a-fA-F]{8}-[0-9a-fA-F]{8}$", x-writeOnly: true, x-readOptional: true }
        fromTime: { type: integer, format: int32, minimum: -2147483648, maximum: 2147483647, x-writeOnly: true, x-readOptional: true }
        replayLogName: { type: string, minLength: 1, maxLength: 185, pattern: "^[^*?'<>&;]+$", x-writeOnly: true, x-readOptional: true }
    MsgVpnQueueCancelReplay:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties:
        forceComplete: { type: boolean, x-writeOnly: true, x-readOptional: true }
    MsgVpnQueueCopyMsgFromQueue:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties:
        replicationGroupMsgId: { type: string, minLength: 41, maxLength: 41, pattern: "^rmid1:[0-9a-fA-F]{5}-[0-9a-fA-F]{11}-[0-9a-fA-F]{8}-[0-9a-fA-F]{8}$", x-required: true, x-writeOnly: true, x-readOptional: true }
        sourceQueueName: { type: string, minLength: 1, maxLength: 200, pattern: "^[^*?'<>&;]+$", x-required: true, x-writeOnly: true, x-readOptional: true }
    MsgVpnQueueMsgDelete:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
    MsgVpnBridgeClearStats:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
    MsgVpnBridgeDisconnect:
      type: object
      x-accessLevels: { put: global/mesh-manager }
      properties: {}
    MsgVpnClientClearStats:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
    MsgVpnClientDisconnect:
      type: object
      x-accessLevels: { put: vpn/read-write }
      properties: {}
