openapi: 3.1.0
info:
  title: SEMP v2 config
  version: "2.49"
  description: Reads and changes the settings of a broker. A compact subset of Solace's API, with the same names and limits.
servers: [{ url: "http://localhost:8080/SEMP/v2/config" }]
security: [{ basicAuth: [] }, { bearerAuth: [] }]

# prettier-ignore
paths:
  /:
    get:
      operationId: getBroker
      summary: Read the broker
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/BrokerResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateBroker
      summary: Change the broker
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Broker" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/BrokerResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about:
    get:
      operationId: getAbout
      summary: Read the links to what describes this API and its caller
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/api:
    get:
      operationId: getAboutApi
      summary: Read the platform and SEMP version
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutApiResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/user:
    get:
      operationId: getAboutUser
      summary: Read the calling user
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/user/msgVpns:
    get:
      operationId: getAboutUserMsgVpns
      summary: List the caller's access to each message VPN
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserMsgVpnsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /about/user/msgVpns/{msgVpnName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getAboutUserMsgVpn
      summary: Read the caller's access to a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/AboutUserMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /systemInformation:
    get:
      operationId: getSystemInformation
      summary: Read the platform and SEMP version at their older address
      deprecated: true
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/SystemInformationResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns:
    get:
      operationId: getMsgVpns
      summary: List message VPNs
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpn
      summary: Create a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpn" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpn
      summary: Read a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpn
      summary: Create or replace a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpn" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpn
      summary: Change a message VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpn" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpn
      summary: Delete a message VPN
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnQueues
      summary: List queues
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueuesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnQueue
      summary: Create a queue
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueue" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    get:
      operationId: getMsgVpnQueue
      summary: Read a queue
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpnQueue
      summary: Create or replace a queue
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueue" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpnQueue
      summary: Change a queue
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueue" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnQueue
      summary: Delete a queue
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/subscriptions:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }]
    get:
      operationId: getMsgVpnQueueSubscriptions
      summary: List a queue's subscriptions
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnQueueSubscription
      summary: Create a queue's subscription
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueSubscription" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/queues/{queueName}/subscriptions/{subscriptionTopic}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/queueName" }, { $ref: "#/components/parameters/subscriptionTopic" }]
    get:
      operationId: getMsgVpnQueueSubscription
      summary: Read a queue's subscription
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnQueueSubscription
      summary: Delete a queue's subscription
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientProfiles:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnClientProfiles
      summary: List client profiles
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfilesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnClientProfile
      summary: Create a client profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfile" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientProfiles/{clientProfileName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientProfileName" }]
    get:
      operationId: getMsgVpnClientProfile
      summary: Read a client profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpnClientProfile
      summary: Create or replace a client profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfile" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpnClientProfile
      summary: Change a client profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfile" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnClientProfile
      summary: Delete a client profile
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnAclProfiles
      summary: List ACL profiles
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnAclProfile
      summary: Create an ACL profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfile" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }]
    get:
      operationId: getMsgVpnAclProfile
      summary: Read an ACL profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpnAclProfile
      summary: Create or replace an ACL profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfile" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpnAclProfile
      summary: Change an ACL profile
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfile" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnAclProfile
      summary: Delete an ACL profile
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/publishTopicExceptions:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }]
    get:
      operationId: getMsgVpnAclProfilePublishTopicExceptions
      summary: List publish exceptions
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnAclProfilePublishTopicException
      summary: Create a publish exception
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicException" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/publishTopicExceptions/{publishTopicExceptionSyntax},{publishTopicException}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }, { $ref: "#/components/parameters/publishTopicExceptionSyntax" }, { $ref: "#/components/parameters/publishTopicException" }]
    get:
      operationId: getMsgVpnAclProfilePublishTopicException
      summary: Read a publish exception
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnAclProfilePublishTopicException
      summary: Delete a publish exception
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/subscribeTopicExceptions:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }]
    get:
      operationId: getMsgVpnAclProfileSubscribeTopicExceptions
      summary: List subscribe exceptions
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnAclProfileSubscribeTopicException
      summary: Create a subscribe exception
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicException" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/aclProfiles/{aclProfileName}/subscribeTopicExceptions/{subscribeTopicExceptionSyntax},{subscribeTopicException}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/aclProfileName" }, { $ref: "#/components/parameters/subscribeTopicExceptionSyntax" }, { $ref: "#/components/parameters/subscribeTopicException" }]
    get:
      operationId: getMsgVpnAclProfileSubscribeTopicException
      summary: Read a subscribe exception
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnAclProfileSubscribeTopicException
      summary: Delete a subscribe exception
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientUsernames:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnClientUsernames
      summary: List client usernames
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernamesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnClientUsername
      summary: Create a client username
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsername" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernameResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/clientUsernames/{clientUsername}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/clientUsername" }]
    get:
      operationId: getMsgVpnClientUsername
      summary: Read a client username
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernameResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpnClientUsername
      summary: Create or replace a client username
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsername" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernameResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpnClientUsername
      summary: Change a client username
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsername" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnClientUsernameResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnClientUsername
      summary: Delete a client username
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }]
    get:
      operationId: getMsgVpnBridges
      summary: List bridges
      x-maxCount: 100
      parameters: [{ $ref: "common.yaml#/components/parameters/count" }, { $ref: "common.yaml#/components/parameters/cursor" }, { $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgesResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnBridge
      summary: Create a bridge
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridge" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }]
    get:
      operationId: getMsgVpnBridge
      summary: Read a bridge
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpnBridge
      summary: Create or replace a bridge
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridge" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpnBridge
      summary: Change a bridge
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridge" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnBridge
      summary: Delete a bridge
      responses:
        "200": { $ref: "common.yaml#/components/responses/Done" }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}/remoteMsgVpns:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }]
    get:
      operationId: getMsgVpnBridgeRemoteMsgVpns
      summary: List a bridge's remote VPNs
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/where" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: One page., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnsResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    post:
      operationId: createMsgVpnBridgeRemoteMsgVpn
      summary: Create a bridge's remote VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
  /msgVpns/{msgVpnName}/bridges/{bridgeName},{bridgeVirtualRouter}/remoteMsgVpns/{remoteMsgVpnName},{remoteMsgVpnLocation},{remoteMsgVpnInterface}:
    parameters: [{ $ref: "#/components/parameters/msgVpnName" }, { $ref: "#/components/parameters/bridgeName" }, { $ref: "#/components/parameters/bridgeVirtualRouter" }, { $ref: "#/components/parameters/remoteMsgVpnName" }, { $ref: "#/components/parameters/remoteMsgVpnLocation" }, { $ref: "#/components/parameters/remoteMsgVpnInterface" }]
    get:
      operationId: getMsgVpnBridgeRemoteMsgVpn
      summary: Read a bridge's remote VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    put:
      operationId: replaceMsgVpnBridgeRemoteMsgVpn
      summary: Create or replace a bridge's remote VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    patch:
      operationId: updateMsgVpnBridgeRemoteMsgVpn
      summary: Change a bridge's remote VPN
      parameters: [{ $ref: "common.yaml#/components/parameters/opaquePassword" }, { $ref: "common.yaml#/components/parameters/select" }]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" } } } }
      responses:
        "200": { description: The object., content: { application/json: { schema: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnResponse" } } } }
        default: { $ref: "common.yaml#/components/responses/Failure" }
    delete:
      operationId: deleteMsgVpnBridgeRemoteMsgVpn
      summary: Delete a bridge's remote VPN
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
    subscriptionTopic: { name: subscriptionTopic, in: path, required: true, schema: { type: string } }
    clientProfileName: { name: clientProfileName, in: path, required: true, schema: { type: string } }
    aclProfileName: { name: aclProfileName, in: path, required: true, schema: { type: string } }
    publishTopicExceptionSyntax: { name: publishTopicExceptionSyntax, in: path, required: true, schema: { type: string } }
    publishTopicException: { name: publishTopicException, in: path, required: true, schema: { type: string } }
    subscribeTopicExceptionSyntax: { name: subscribeTopicExceptionSyntax, in: path, required: true, schema: { type: string } }
    subscribeTopicException: { name: subscribeTopicException, in: path, required: true, schema: { type: string } }
    clientUsername: { name: clientUsername, in: path, required: true, schema: { type: string } }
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
        authClientCertRevocationCheckMode: { type: string, enum: [none, ocsp, crl, ocsp-crl], x-default: none, x-accessLevels: { get: global/read-only, patch: global/admin } }
        guaranteedMsgingEnabled: { type: boolean, x-default: false, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        guaranteedMsgingMaxMsgSpoolUsage: { type: integer, format: int64, minimum: 0, maximum: 6000000, x-default: 1500, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceAmqpEnabled: { type: boolean, x-default: false, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceMqttEnabled: { type: boolean, x-default: false, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSempPlainTextEnabled: { type: boolean, x-default: true, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSempPlainTextListenPort: { type: integer, format: int64, minimum: 1, maximum: 65535, x-default: 80, x-requiresDisable: [serviceSempPlainTextEnabled], x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSempSessionIdleTimeout: { type: integer, format: int32, minimum: 1, maximum: 5256000, x-default: 15, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSempSessionMaxLifetime: { type: integer, format: int32, minimum: 1, maximum: 5256000, x-default: 43200, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSempTlsEnabled: { type: boolean, x-default: true, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSempTlsListenPort: { type: integer, format: int64, minimum: 1, maximum: 65535, x-default: 1943, x-requiresDisable: [serviceSempTlsEnabled], x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSmfEnabled: { type: boolean, x-default: true, x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSmfPlainTextListenPort: { type: integer, format: int64, minimum: 1, maximum: 65535, x-default: 55555, x-autoDisable: [serviceSmfEnabled], x-accessLevels: { get: global/read-only, patch: global/read-write } }
        serviceSmfTlsListenPort: { type: integer, format: int64, minimum: 1, maximum: 65535, x-default: 55443, x-autoDisable: [serviceSmfEnabled], x-accessLevels: { get: global/read-only, patch: global/read-write } }
        tlsServerCertContent: { type: string, maxLength: 32768, x-default: "", x-writeOnly: true, x-opaque: true, x-readOptional: true, x-accessLevels: { patch: global/admin } }
        tlsServerCertPassword: { type: string, maxLength: 512, x-default: "", x-writeOnly: true, x-readOptional: true, x-requires: [tlsServerCertContent], x-accessLevels: { patch: global/admin } }
    BrokerLinks:
      type: object
      properties:
        aboutUri: { type: string }
        msgVpnsUri: { type: string }
        systemInformationUri: { type: string }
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
    SystemInformation:
      type: object
      description: The older form of AboutApi.
      properties:
        platform: { type: string, maxLength: 10, x-readOnlyPost: true, x-readOnlyOther: true, x-deprecated: true, x-accessLevels: { get: global/none } }
        sempVersion: { type: string, maxLength: 10, x-readOnlyPost: true, x-readOnlyOther: true, x-deprecated: true, x-accessLevels: { get: global/none } }
    SystemInformationLinks:
      type: object
      properties:
        uri: { type: string }
    SystemInformationResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/SystemInformation" }
        links: { $ref: "#/components/schemas/SystemInformationLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpn:
      type: object
      description: A messaging space with its own clients, queues and limits.
      x-accessLevels: { delete: global/read-write, post: global/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        alias: { type: string, maxLength: 32, pattern: "^[^*?]*$", x-default: "", x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        authenticationBasicEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        authenticationBasicProfileName: { type: string, maxLength: 32, pattern: "^[A-Za-z0-9_]*$", x-default: default, x-requires: [authenticationBasicType], x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        authenticationBasicType: { type: string, enum: [internal, ldap, radius, none], x-default: radius, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        authenticationClientCertEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        authenticationOauthEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        authorizationProfileName: { type: string, maxLength: 32, pattern: "^[A-Za-z0-9_]*$", x-default: "", x-requires: [authorizationType], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        authorizationType: { type: string, enum: [ldap, internal], x-default: internal, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        dmrEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        enabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        eventConnectionCountThreshold: { $ref: "#/components/schemas/MsgVpnEventConnectionCountThreshold" }
        eventLargeMsgThreshold: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 1024, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        eventLogTag: { type: string, maxLength: 32, x-default: "", x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        eventMsgSpoolUsageThreshold: { $ref: "#/components/schemas/MsgVpnEventMsgSpoolUsageThreshold" }
        exportSubscriptionsEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        jndiEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxConnectionCount: { type: integer, format: int64, minimum: 0, maximum: 200000, x-complexDefault: DefaultMaxForPlatform(), x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxEgressFlowCount: { type: integer, format: int64, minimum: 0, maximum: 200000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxEndpointCount: { type: integer, format: int64, minimum: 0, maximum: 200000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxIngressFlowCount: { type: integer, format: int64, minimum: 0, maximum: 1000000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxMsgSpoolUsage: { type: integer, format: int64, minimum: 0, maximum: 6000000, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxSubscriptionCount: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 500000, x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxTransactedSessionCount: { type: integer, format: int64, minimum: 0, maximum: 30000, x-complexDefault: DefaultVariesByPlatform(), x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        maxTransactionCount: { type: integer, format: int64, minimum: 0, maximum: 50000, x-complexDefault: DefaultVariesByPlatform(), x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        replicationBridgeAuthenticationBasicClientUsername: { type: string, maxLength: 189, pattern: "^[^?*]*$", x-default: "", x-requires: [replicationBridgeAuthenticationBasicPassword], x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        replicationBridgeAuthenticationBasicPassword: { type: string, maxLength: 128, x-default: "", x-writeOnly: true, x-opaque: true, x-readOptional: true, x-requires: [replicationBridgeAuthenticationBasicClientUsername], x-accessLevels: { patch: global/mesh-manager } }
        replicationEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        replicationRole: { type: string, enum: [active, standby], x-default: standby, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        sempOverMsgBusEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        serviceAmqpPlainTextEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        serviceAmqpPlainTextListenPort: { type: integer, format: int64, minimum: 0, maximum: 65535, x-default: 0, x-autoDisable: [serviceAmqpPlainTextEnabled], x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        serviceMqttPlainTextEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        serviceMqttPlainTextListenPort: { type: integer, format: int64, minimum: 0, maximum: 65535, x-default: 0, x-autoDisable: [serviceMqttPlainTextEnabled], x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        serviceRestIncomingPlainTextEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        serviceRestIncomingPlainTextListenPort: { type: integer, format: int64, minimum: 0, maximum: 65535, x-default: 0, x-autoDisable: [serviceRestIncomingPlainTextEnabled], x-accessLevels: { get: vpn/read-only, patch: global/read-write } }
        serviceRestMode: { type: string, enum: [gateway, messaging], x-default: messaging, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        serviceSmfPlainTextEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        serviceSmfTlsEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnEventConnectionCountThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 60, x-readOptional: true, x-requires: [setPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        clearValue: { type: integer, format: int64, minimum: 0, maximum: 200000, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [setValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 80, x-readOptional: true, x-requires: [clearPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setValue: { type: integer, format: int64, minimum: 0, maximum: 200000, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [clearValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnEventMsgSpoolUsageThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 60, x-readOptional: true, x-requires: [setPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        clearValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [setValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 80, x-readOptional: true, x-requires: [clearPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [clearValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnLinks:
      type: object
      properties:
        aclProfilesUri: { type: string }
        bridgesUri: { type: string }
        clientProfilesUri: { type: string }
        clientUsernamesUri: { type: string }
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
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        queueName: { type: string, minLength: 1, maxLength: 200, pattern: "^[^*?'<>&;]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        accessType: { type: string, enum: [exclusive, non-exclusive], x-default: exclusive, x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        consumerAckPropagationEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        deadMsgQueue: { type: string, maxLength: 200, pattern: "^[^*?'<>&;]*$", x-default: "#DEAD_MSG_QUEUE", x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        deliveryCountEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        deliveryDelay: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        egressEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        eventBindCountThreshold: { $ref: "#/components/schemas/MsgVpnQueueEventBindCountThreshold" }
        eventMsgSpoolUsageThreshold: { $ref: "#/components/schemas/MsgVpnQueueEventMsgSpoolUsageThreshold" }
        eventRejectLowPriorityMsgLimitThreshold: { $ref: "#/components/schemas/MsgVpnQueueEventRejectLowPriorityMsgLimitThreshold" }
        ingressEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxBindCount: { type: integer, format: int64, minimum: 0, maximum: 10000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxDeliveredUnackedMsgsPerFlow: { type: integer, format: int64, minimum: 1, maximum: 1000000, x-default: 10000, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxMsgSize: { type: integer, format: int32, minimum: 0, maximum: 30000000, x-default: 10000000, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxMsgSpoolUsage: { type: integer, format: int64, minimum: 0, maximum: 6000000, x-default: 5000, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxRedeliveryCount: { type: integer, format: int64, minimum: 0, maximum: 255, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxTtl: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        owner: { type: string, maxLength: 189, x-default: "", x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        partitionCount: { type: integer, format: int32, minimum: 0, maximum: 1000, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        partitionRebalanceDelay: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 5, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        partitionRebalanceMaxHandoffTime: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 3, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        permission: { type: string, enum: [no-access, read-only, consume, modify-topic, delete], x-default: no-access, x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        redeliveryDelayEnabled: { type: boolean, x-default: false, x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        redeliveryDelayInitialInterval: { type: integer, format: int32, minimum: 1, maximum: 3600000, x-default: 1000, x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        redeliveryDelayMaxInterval: { type: integer, format: int32, minimum: 1, maximum: 10800000, x-default: 64000, x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        redeliveryDelayMultiplier: { type: integer, format: int32, minimum: 100, maximum: 500, x-default: 200, x-autoDisable: [egressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        redeliveryEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        rejectLowPriorityMsgEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        rejectLowPriorityMsgLimit: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        rejectMsgToSenderOnDiscardBehavior: { type: string, enum: [never, when-queue-enabled, always], x-default: when-queue-enabled, x-autoDisable: [rejectLowPriorityMsgEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        respectDmqEligibleEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        respectMsgPriorityEnabled: { type: boolean, x-default: false, x-autoDisable: [egressEnabled, ingressEnabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        respectTtlEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnQueueEventBindCountThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 60, x-readOptional: true, x-requires: [setPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        clearValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [setValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 80, x-readOptional: true, x-requires: [clearPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [clearValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnQueueEventMsgSpoolUsageThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 18, x-readOptional: true, x-requires: [setPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        clearValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [setValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 25, x-readOptional: true, x-requires: [clearPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [clearValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnQueueEventRejectLowPriorityMsgLimitThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 60, x-readOptional: true, x-requires: [setPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        clearValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [setValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 80, x-readOptional: true, x-requires: [clearPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        setValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [clearValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnQueueLinks:
      type: object
      properties:
        subscriptionsUri: { type: string }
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
    MsgVpnQueueSubscription:
      type: object
      description: A topic whose messages the queue attracts.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        queueName: { type: string, minLength: 1, maxLength: 200, pattern: "^[^*?'<>&;]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        subscriptionTopic: { type: string, minLength: 1, maxLength: 250, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnQueueSubscriptionLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnQueueSubscriptionsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueSubscription" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnQueueSubscriptionResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnQueueSubscription" }
        links: { $ref: "#/components/schemas/MsgVpnQueueSubscriptionLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientProfile:
      type: object
      description: Features and limits shared by a group of client usernames.
      x-accessLevels: { delete: global/mesh-manager, post: global/mesh-manager }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        clientProfileName: { type: string, minLength: 1, maxLength: 32, pattern: "^#?[A-Za-z0-9\\-_]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        allowBridgeConnectionsEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        allowGuaranteedEndpointCreateDurability: { type: string, enum: [all, durable, non-durable], x-default: all, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        allowGuaranteedEndpointCreateEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        allowGuaranteedMsgReceiveEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        allowGuaranteedMsgSendEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        allowSharedSubscriptionsEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        allowTransactedSessionsEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        compressionEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        elidingDelay: { type: integer, format: int64, minimum: 0, maximum: 60000, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        elidingEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        elidingMaxTopicCount: { type: integer, format: int64, minimum: 1, maximum: 32000, x-default: 256, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        eventSubscriptionCountThreshold: { $ref: "#/components/schemas/MsgVpnClientProfileEventSubscriptionCountThreshold" }
        maxConnectionCountPerClientUsername: { type: integer, format: int64, minimum: 0, maximum: 200000, x-complexDefault: DefaultMaxForPlatform(), x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxEgressFlowCount: { type: integer, format: int64, minimum: 0, maximum: 200000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxEndpointCountPerClientUsername: { type: integer, format: int64, minimum: 0, maximum: 200000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxIngressFlowCount: { type: integer, format: int64, minimum: 0, maximum: 1000000, x-default: 1000, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxMsgsPerTransaction: { type: integer, format: int32, minimum: 1, maximum: 20000, x-default: 256, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxSubscriptionCount: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultVariesByPlatform(), x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxTransactedSessionCount: { type: integer, format: int64, minimum: 0, maximum: 30000, x-default: 10, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        maxTransactionCount: { type: integer, format: int64, minimum: 0, maximum: 50000, x-complexDefault: DefaultVariesByPlatform(), x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        rejectMsgToSenderOnNoSubscriptionMatchEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        serviceMinKeepaliveTimeout: { type: integer, format: int32, minimum: 3, maximum: 3600, x-default: 30, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        serviceSmfMinKeepaliveEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        tcpKeepaliveCount: { type: integer, format: int64, minimum: 2, maximum: 5, x-default: 5, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        tcpKeepaliveIdleTime: { type: integer, format: int64, minimum: 3, maximum: 120, x-default: 3, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        tcpKeepaliveInterval: { type: integer, format: int64, minimum: 1, maximum: 30, x-default: 1, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        tlsAllowDowngradeToPlainTextEnabled: { type: boolean, x-default: true, x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
    MsgVpnClientProfileEventSubscriptionCountThreshold:
      type: object
      properties:
        clearPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 60, x-readOptional: true, x-requires: [setPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        clearValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [setValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        setPercent: { type: integer, format: int64, minimum: 0, maximum: 100, x-default: 80, x-readOptional: true, x-requires: [clearPercent], x-conflicts: [clearValue, setValue], x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
        setValue: { type: integer, format: int64, minimum: 0, maximum: 4294967295, x-complexDefault: DefaultNotApplicable(), x-readOptional: true, x-requires: [clearValue], x-conflicts: [clearPercent, setPercent], x-accessLevels: { get: vpn/read-only, patch: global/mesh-manager } }
    MsgVpnClientProfileLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnClientProfilesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientProfile" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientProfileLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientProfileResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnClientProfile" }
        links: { $ref: "#/components/schemas/MsgVpnClientProfileLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfile:
      type: object
      description: Whether clients may connect, publish and subscribe.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        aclProfileName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        clientConnectDefaultAction: { type: string, enum: [allow, disallow], x-default: disallow, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        publishTopicDefaultAction: { type: string, enum: [allow, disallow], x-default: disallow, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        subscribeShareNameDefaultAction: { type: string, enum: [allow, disallow], x-default: allow, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        subscribeTopicDefaultAction: { type: string, enum: [allow, disallow], x-default: disallow, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnAclProfileLinks:
      type: object
      properties:
        publishTopicExceptionsUri: { type: string }
        subscribeTopicExceptionsUri: { type: string }
        uri: { type: string }
    MsgVpnAclProfilesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfile" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfileResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnAclProfile" }
        links: { $ref: "#/components/schemas/MsgVpnAclProfileLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfilePublishTopicException:
      type: object
      description: A topic for which publishTopicDefaultAction is reversed.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        aclProfileName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        publishTopicExceptionSyntax: { type: string, enum: [smf, mqtt], x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        publishTopicException: { type: string, minLength: 1, maxLength: 250, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnAclProfilePublishTopicExceptionLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnAclProfilePublishTopicExceptionsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicException" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfilePublishTopicExceptionResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicException" }
        links: { $ref: "#/components/schemas/MsgVpnAclProfilePublishTopicExceptionLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfileSubscribeTopicException:
      type: object
      description: A topic for which subscribeTopicDefaultAction is reversed.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        aclProfileName: { type: string, minLength: 1, maxLength: 32, x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        subscribeTopicExceptionSyntax: { type: string, enum: [smf, mqtt], x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        subscribeTopicException: { type: string, minLength: 1, maxLength: 250, x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
    MsgVpnAclProfileSubscribeTopicExceptionLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnAclProfileSubscribeTopicExceptionsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicException" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnAclProfileSubscribeTopicExceptionResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicException" }
        links: { $ref: "#/components/schemas/MsgVpnAclProfileSubscribeTopicExceptionLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientUsername:
      type: object
      description: An account that messaging clients log in with.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        clientUsername: { type: string, minLength: 1, maxLength: 189, pattern: "^[^?*]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        aclProfileName: { type: string, minLength: 1, maxLength: 32, x-default: default, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        clientProfileName: { type: string, minLength: 1, maxLength: 32, pattern: "^#?[A-Za-z0-9\\-_]+$", x-default: default, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        enabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        guaranteedEndpointPermissionOverrideEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        password: { type: string, maxLength: 128, x-default: "", x-writeOnly: true, x-opaque: true, x-readOptional: true, x-accessLevels: { patch: vpn/read-write } }
        subscriptionManagerEnabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnClientUsernameLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnClientUsernamesResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientUsername" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnClientUsernameLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnClientUsernameResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnClientUsername" }
        links: { $ref: "#/components/schemas/MsgVpnClientUsernameLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridge:
      type: object
      description: Draws messages in from another message VPN.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        bridgeName: { type: string, minLength: 1, maxLength: 150, pattern: "^[A-Za-z0-9\"~`!\\\\@$%|\\^()_+={}:,.#\\-;\\[\\]]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        bridgeVirtualRouter: { type: string, enum: [primary, backup, auto], x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        enabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        maxTtl: { type: integer, format: int64, minimum: 1, maximum: 255, x-default: 8, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        remoteAuthenticationBasicClientUsername: { type: string, maxLength: 189, pattern: "^[^?*]*$", x-default: "", x-requires: [remoteAuthenticationBasicPassword], x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        remoteAuthenticationBasicPassword: { type: string, maxLength: 128, x-default: "", x-writeOnly: true, x-opaque: true, x-readOptional: true, x-requires: [remoteAuthenticationBasicClientUsername], x-autoDisable: [enabled], x-accessLevels: { patch: vpn/read-write } }
        remoteAuthenticationClientCertContent: { type: string, maxLength: 32768, x-default: "", x-writeOnly: true, x-opaque: true, x-readOptional: true, x-autoDisable: [enabled], x-accessLevels: { patch: vpn/read-write } }
        remoteAuthenticationClientCertPassword: { type: string, maxLength: 512, x-default: "", x-writeOnly: true, x-readOptional: true, x-requires: [remoteAuthenticationClientCertContent], x-autoDisable: [enabled], x-accessLevels: { patch: vpn/read-write } }
        remoteAuthenticationScheme: { type: string, enum: [basic, client-certificate, tls-psk], x-default: basic, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        remoteConnectionRetryCount: { type: integer, format: int64, minimum: 0, maximum: 255, x-default: 0, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        remoteConnectionRetryDelay: { type: integer, format: int64, minimum: 0, maximum: 255, x-default: 3, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        remoteDeliverToOnePriority: { type: string, enum: [p1, p2, p3, p4, da], x-default: p1, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        tlsCipherSuiteList: { type: string, maxLength: 1559, x-default: default, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnBridgeLinks:
      type: object
      properties:
        remoteMsgVpnsUri: { type: string }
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
    MsgVpnBridgeRemoteMsgVpn:
      type: object
      description: One place that the bridge can connect to.
      x-accessLevels: { delete: vpn/read-write, post: vpn/read-write }
      properties:
        msgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        bridgeName: { type: string, minLength: 1, maxLength: 150, pattern: "^[A-Za-z0-9\"~`!\\\\@$%|\\^()_+={}:,.#\\-;\\[\\]]+$", x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        bridgeVirtualRouter: { type: string, enum: [primary, backup, auto], x-identifying: true, x-readOnlyPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        remoteMsgVpnName: { type: string, minLength: 1, maxLength: 32, pattern: "^[^*?]+$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        remoteMsgVpnLocation: { type: string, minLength: 1, maxLength: 259, pattern: "^((((([0-9a-zA-Z_\\-\\.])+)|\\[([0-9a-fA-F]{1,4}:){7,7}[0-9a-fA-F]{1,4}\\]|\\[([0-9a-fA-F]{1,4}:){1,7}:\\]|\\[([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}\\]|\\[([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}\\]|\\[([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}\\]|\\[([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}\\]|\\[([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}\\]|\\[[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})\\]|\\[:((:[0-9a-fA-F]{1,4}){1,7}|:)\\])((:[0-9]{1,5}){0,1}))|(v:.+))$", x-identifying: true, x-identifyingDirect: true, x-requiredPost: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        remoteMsgVpnInterface: { type: string, maxLength: 15, x-identifying: true, x-identifyingDirect: true, x-readOnlyOther: true, x-accessLevels: { get: vpn/read-only } }
        clientUsername: { type: string, maxLength: 189, pattern: "^[^?*]*$", x-default: "", x-requires: [password], x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        compressedDataEnabled: { type: boolean, x-default: false, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        connectOrder: { type: integer, format: int32, minimum: 1, maximum: 4, x-default: 4, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        egressFlowWindowSize: { type: integer, format: int64, minimum: 0, maximum: 65535, x-default: 255, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        enabled: { type: boolean, x-default: false, x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        password: { type: string, maxLength: 128, x-default: "", x-writeOnly: true, x-opaque: true, x-readOptional: true, x-requires: [clientUsername], x-autoDisable: [enabled], x-accessLevels: { patch: vpn/read-write } }
        queueBinding: { type: string, maxLength: 200, pattern: "^[^*?'<>&;]*$", x-default: "", x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        tlsEnabled: { type: boolean, x-default: false, x-autoDisable: [enabled], x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
        unidirectionalClientProfile: { type: string, minLength: 1, maxLength: 32, pattern: "^#?[A-Za-z0-9\\-_]+$", x-default: "#client-profile", x-accessLevels: { get: vpn/read-only, patch: vpn/read-write } }
    MsgVpnBridgeRemoteMsgVpnLinks:
      type: object
      properties:
        uri: { type: string }
    MsgVpnBridgeRemoteMsgVpnsResponse:
      type: object
      required: [meta]
      properties:
        data: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" } }
        links: { type: array, items: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnLinks" } }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
    MsgVpnBridgeRemoteMsgVpnResponse:
      type: object
      required: [meta]
      properties:
        data: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpn" }
        links: { $ref: "#/components/schemas/MsgVpnBridgeRemoteMsgVpnLinks" }
        meta: { $ref: "common.yaml#/components/schemas/SempMeta" }
