openapi: 3.1.0
info:
  title: SubMan
  version: 1.0.0
  description: >
    An unofficial description of InkBridge Networks' SubMan, written from its published behaviour. InkBridge Networks
    has not reviewed it.


    SubMan manages an ISP's RADIUS subscribers. Every GET of a listing or an item can also be watched as Server-Sent
    Events.
servers:
  - url: http://localhost:3000
security: [{ oauth: [] }]

paths:
  /:
    get:
      operationId: getRoot
      summary: List the top-level collections that the caller may use
      tags: [root]
      parameters:
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The permissions.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Permissions" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }

  /rename:
    post:
      operationId: rename
      summary: Give an item a new id, keeping its entryUUID and children
      description: It needs the write scope of the item.
      tags: [root]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Rename" }
      responses:
        "200":
          description: The renamed item.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { type: object, additionalProperties: true }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "405": { $ref: "#/components/responses/NotRenamable" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /realm:
    get:
      operationId: listRealms
      summary: List or watch realms
      tags: [realm]
      security: [{ oauth: [read:realm] }]
      parameters:
        - { $ref: "#/components/parameters/filter_serviceProfile" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching realms.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Realm" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createRealm
      summary: Create a realm
      tags: [realm]
      security: [{ oauth: [write:realm] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/RealmCreate" }
      responses:
        "201":
          description: The new realm.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Realm" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /realm/{realmId}:
    parameters:
      - { $ref: "#/components/parameters/realmId" }
    get:
      operationId: getRealm
      summary: Read or watch a realm
      tags: [realm]
      security: [{ oauth: [read:realm] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The realm.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/Realm" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceRealm
      summary: Replace every field of a realm
      tags: [realm]
      security: [{ oauth: [write:realm] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/RealmReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Realm" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateRealm
      summary: Change some fields of a realm
      tags: [realm]
      security: [{ oauth: [write:realm] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/RealmPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Realm" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteRealm
      summary: Delete a realm
      tags: [realm]
      security: [{ oauth: [write:realm] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /realm/{realmId}/subscriber:
    parameters:
      - { $ref: "#/components/parameters/realmId" }
    get:
      operationId: listSubscribers
      summary: List or watch subscribers
      tags: [realm]
      security: [{ oauth: [read:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/filter_subscriberId" }
        - { $ref: "#/components/parameters/filter_serviceStatus" }
        - { $ref: "#/components/parameters/filter_serviceId" }
        - { $ref: "#/components/parameters/filter_serviceProfile" }
        - { $ref: "#/components/parameters/filter_subscriberGroup" }
        - { $ref: "#/components/parameters/filter_clientGroup" }
        - { $ref: "#/components/parameters/filter_portBindingClient" }
        - { $ref: "#/components/parameters/filter_portBindingIdentifier" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching subscribers.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Subscriber" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createSubscriber
      summary: Create a subscriber
      tags: [realm]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SubscriberCreate" }
      responses:
        "201":
          description: The new subscriber.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Subscriber" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /realm/{realmId}/subscriber/{compoundSubscriberId}:
    parameters:
      - { $ref: "#/components/parameters/realmId" }
      - { $ref: "#/components/parameters/compoundSubscriberId" }
    get:
      operationId: getSubscriber
      summary: Read or watch a subscriber
      tags: [realm]
      security: [{ oauth: [read:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The subscriber.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/Subscriber" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceSubscriber
      summary: Replace every field of a subscriber
      tags: [realm]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SubscriberReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Subscriber" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateSubscriber
      summary: Change some fields of a subscriber
      tags: [realm]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SubscriberPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Subscriber" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteSubscriber
      summary: Delete a subscriber
      tags: [realm]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /group:
    get:
      operationId: listGroups
      summary: List or watch subscriber groups
      tags: [group]
      security: [{ oauth: [read:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching subscriber groups.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/SubscriberGroup" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createGroup
      summary: Create a subscriber group
      tags: [group]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SubscriberGroupCreate" }
      responses:
        "201":
          description: The new subscriber group.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/SubscriberGroup" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /group/{subscriberGroupId}:
    parameters:
      - { $ref: "#/components/parameters/subscriberGroupId" }
    get:
      operationId: getGroup
      summary: Read or watch a subscriber group
      tags: [group]
      security: [{ oauth: [read:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The subscriber group.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/SubscriberGroup" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceGroup
      summary: Replace every field of a subscriber group
      tags: [group]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SubscriberGroupReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/SubscriberGroup" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateGroup
      summary: Change some fields of a subscriber group
      tags: [group]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/SubscriberGroupPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/SubscriberGroup" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteGroup
      summary: Delete a subscriber group
      tags: [group]
      security: [{ oauth: [write:subscriber] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /service:
    get:
      operationId: listServices
      summary: List or watch services
      tags: [service]
      security: [{ oauth: [read:service] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching services.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Service" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createService
      summary: Create a service
      tags: [service]
      security: [{ oauth: [write:service] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ServiceCreate" }
      responses:
        "201":
          description: The new service.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Service" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /service/{serviceId}:
    parameters:
      - { $ref: "#/components/parameters/serviceId" }
    get:
      operationId: getService
      summary: Read or watch a service
      tags: [service]
      security: [{ oauth: [read:service] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The service.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/Service" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceService
      summary: Replace every field of a service
      tags: [service]
      security: [{ oauth: [write:service] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ServiceReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Service" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateService
      summary: Change some fields of a service
      tags: [service]
      security: [{ oauth: [write:service] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ServicePatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Service" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteService
      summary: Delete a service
      tags: [service]
      security: [{ oauth: [write:service] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /service/{serviceId}/profile:
    parameters:
      - { $ref: "#/components/parameters/serviceId" }
    get:
      operationId: listServiceProfiles
      summary: List or watch service profiles
      tags: [service]
      security: [{ oauth: [read:profile] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching service profiles.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/ServiceProfile" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createServiceProfile
      summary: Create a service profile
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ServiceProfileCreate" }
      responses:
        "201":
          description: The new service profile.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ServiceProfile" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /service/{serviceId}/profile/{profileId}:
    parameters:
      - { $ref: "#/components/parameters/serviceId" }
      - { $ref: "#/components/parameters/profileId" }
    get:
      operationId: getServiceProfile
      summary: Read or watch a service profile
      tags: [service]
      security: [{ oauth: [read:profile] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The service profile.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/ServiceProfile" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceServiceProfile
      summary: Replace every field of a service profile
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ServiceProfileReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ServiceProfile" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateServiceProfile
      summary: Change some fields of a service profile
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ServiceProfilePatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ServiceProfile" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteServiceProfile
      summary: Delete a service profile
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /service/{serviceId}/profile/{profileId}/policy:
    parameters:
      - { $ref: "#/components/parameters/serviceId" }
      - { $ref: "#/components/parameters/profileId" }
    get:
      operationId: listPolicies
      summary: List or watch policies
      tags: [service]
      security: [{ oauth: [read:profile] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching policies.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Policy" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createPolicy
      summary: Create a policy
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PolicyCreate" }
      responses:
        "201":
          description: The new policy.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Policy" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /service/{serviceId}/profile/{profileId}/policy/{policyId}:
    parameters:
      - { $ref: "#/components/parameters/serviceId" }
      - { $ref: "#/components/parameters/profileId" }
      - { $ref: "#/components/parameters/policyId" }
    get:
      operationId: getPolicy
      summary: Read or watch a policy
      tags: [service]
      security: [{ oauth: [read:profile] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The policy.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/Policy" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replacePolicy
      summary: Replace every field of a policy
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PolicyReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Policy" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updatePolicy
      summary: Change some fields of a policy
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PolicyPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Policy" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deletePolicy
      summary: Delete a policy
      tags: [service]
      security: [{ oauth: [write:profile] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /client:
    get:
      operationId: listClients
      summary: List or watch RADIUS clients
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/filter_freeradiusClientShortname" }
        - { $ref: "#/components/parameters/filter_freeradiusClientGroup" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching RADIUS clients.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Client" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createClient
      summary: Create a RADIUS client
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClientCreate" }
      responses:
        "201":
          description: The new RADIUS client.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Client" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
    get:
      operationId: getClient
      summary: Read or watch a RADIUS client
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The RADIUS client.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/Client" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceClient
      summary: Replace every field of a RADIUS client
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClientReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Client" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateClient
      summary: Change some fields of a RADIUS client
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClientPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Client" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteClient
      summary: Delete a RADIUS client
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}/port:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
    get:
      operationId: listClientPorts
      summary: List or watch physical ports
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/filter_port" }
        - { $ref: "#/components/parameters/filter_remoteAssociation" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching physical ports.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/PortPhysical" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createClientPort
      summary: Create a physical port
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortPhysicalCreate" }
      responses:
        "201":
          description: The new physical port.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortPhysical" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}/port/{portId}:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
      - { $ref: "#/components/parameters/portId" }
    get:
      operationId: getClientPort
      summary: Read or watch a physical port
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The physical port.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/PortPhysical" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceClientPort
      summary: Replace every field of a physical port
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortPhysicalReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortPhysical" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateClientPort
      summary: Change some fields of a physical port
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortPhysicalPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortPhysical" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteClientPort
      summary: Delete a physical port
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}/port/{portId}/qinq:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
      - { $ref: "#/components/parameters/portId" }
    get:
      operationId: listClientPortQinqs
      summary: List or watch QinQ taggings
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/filter_remoteAssociation" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching QinQ taggings.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/PortQinq" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createClientPortQinq
      summary: Create a QinQ tagging
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortQinqCreate" }
      responses:
        "201":
          description: The new QinQ tagging.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortQinq" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}/port/{portId}/qinq/{qinqId}:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
      - { $ref: "#/components/parameters/portId" }
      - { $ref: "#/components/parameters/qinqId" }
    get:
      operationId: getClientPortQinq
      summary: Read or watch a QinQ tagging
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The QinQ tagging.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/PortQinq" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceClientPortQinq
      summary: Replace every field of a QinQ tagging
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortQinqReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortQinq" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateClientPortQinq
      summary: Change some fields of a QinQ tagging
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortQinqPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortQinq" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteClientPortQinq
      summary: Delete a QinQ tagging
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}/port/{portId}/stag:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
      - { $ref: "#/components/parameters/portId" }
    get:
      operationId: listClientPortStags
      summary: List or watch S-tags
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/filter_remoteAssociation" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching S-tags.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/PortStag" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createClientPortStag
      summary: Create an S-tag
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortStagCreate" }
      responses:
        "201":
          description: The new S-tag.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortStag" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /client/{clientId}/port/{portId}/stag/{svlan}:
    parameters:
      - { $ref: "#/components/parameters/clientId" }
      - { $ref: "#/components/parameters/portId" }
      - { $ref: "#/components/parameters/svlan" }
    get:
      operationId: getClientPortStag
      summary: Read or watch an S-tag
      tags: [client]
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The S-tag.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/PortStag" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceClientPortStag
      summary: Replace every field of an S-tag
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortStagReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortStag" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateClientPortStag
      summary: Change some fields of an S-tag
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortStagPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortStag" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteClientPortStag
      summary: Delete an S-tag
      tags: [client]
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /clientGroup:
    get:
      operationId: listClientGroups
      summary: List or watch client groups
      tags: [clientGroup]
      deprecated: true
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching client groups.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/ClientGroup" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createClientGroup
      summary: Create a client group
      tags: [clientGroup]
      deprecated: true
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClientGroupCreate" }
      responses:
        "201":
          description: The new client group.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ClientGroup" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /clientGroup/{clientGroupId}:
    parameters:
      - { $ref: "#/components/parameters/clientGroupId" }
    get:
      operationId: getClientGroup
      summary: Read or watch a client group
      tags: [clientGroup]
      deprecated: true
      security: [{ oauth: [read:client] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The client group.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/ClientGroup" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceClientGroup
      summary: Replace every field of a client group
      tags: [clientGroup]
      deprecated: true
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClientGroupReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ClientGroup" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateClientGroup
      summary: Change some fields of a client group
      tags: [clientGroup]
      deprecated: true
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/ClientGroupPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/ClientGroup" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteClientGroup
      summary: Delete a client group
      tags: [clientGroup]
      deprecated: true
      security: [{ oauth: [write:client] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice:
    get:
      operationId: listAccessDevices
      summary: List or watch access devices
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/filter_freeradiusClientShortname" }
        - { $ref: "#/components/parameters/filter_freeradiusClientType" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching access devices.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/AccessDevice" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createAccessDevice
      summary: Create an access device
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/AccessDeviceCreate" }
      responses:
        "201":
          description: The new access device.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/AccessDevice" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
    get:
      operationId: getAccessDevice
      summary: Read or watch an access device
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The access device.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/AccessDevice" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceAccessDevice
      summary: Replace every field of an access device
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/AccessDeviceReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/AccessDevice" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateAccessDevice
      summary: Change some fields of an access device
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/AccessDevicePatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/AccessDevice" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteAccessDevice
      summary: Delete an access device
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}/port:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
    get:
      operationId: listAccessDevicePorts
      summary: List or watch physical ports
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/filter_port" }
        - { $ref: "#/components/parameters/filter_remoteAssociation" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching physical ports.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/PortPhysical" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createAccessDevicePort
      summary: Create a physical port
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortPhysicalCreate" }
      responses:
        "201":
          description: The new physical port.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortPhysical" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}/port/{portId}:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
      - { $ref: "#/components/parameters/portId" }
    get:
      operationId: getAccessDevicePort
      summary: Read or watch a physical port
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The physical port.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/PortPhysical" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceAccessDevicePort
      summary: Replace every field of a physical port
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortPhysicalReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortPhysical" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateAccessDevicePort
      summary: Change some fields of a physical port
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortPhysicalPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortPhysical" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteAccessDevicePort
      summary: Delete a physical port
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}/port/{portId}/qinq:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
      - { $ref: "#/components/parameters/portId" }
    get:
      operationId: listAccessDevicePortQinqs
      summary: List or watch QinQ taggings
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/filter_remoteAssociation" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching QinQ taggings.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/PortQinq" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createAccessDevicePortQinq
      summary: Create a QinQ tagging
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortQinqCreate" }
      responses:
        "201":
          description: The new QinQ tagging.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortQinq" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}/port/{portId}/qinq/{qinqId}:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
      - { $ref: "#/components/parameters/portId" }
      - { $ref: "#/components/parameters/qinqId" }
    get:
      operationId: getAccessDevicePortQinq
      summary: Read or watch a QinQ tagging
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The QinQ tagging.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/PortQinq" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceAccessDevicePortQinq
      summary: Replace every field of a QinQ tagging
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortQinqReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortQinq" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateAccessDevicePortQinq
      summary: Change some fields of a QinQ tagging
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortQinqPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortQinq" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteAccessDevicePortQinq
      summary: Delete a QinQ tagging
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}/port/{portId}/stag:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
      - { $ref: "#/components/parameters/portId" }
    get:
      operationId: listAccessDevicePortStags
      summary: List or watch S-tags
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/filter_remoteAssociation" }
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200":
          description: The matching S-tags.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/PortStag" }
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    post:
      operationId: createAccessDevicePortStag
      summary: Create an S-tag
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortStagCreate" }
      responses:
        "201":
          description: The new S-tag.
          headers:
            Location: { $ref: "#/components/headers/Location" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortStag" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/Taken" }
        "500": { $ref: "#/components/responses/Failed" }

  /accessDevice/{accessDeviceId}/port/{portId}/stag/{svlan}:
    parameters:
      - { $ref: "#/components/parameters/accessDeviceId" }
      - { $ref: "#/components/parameters/portId" }
      - { $ref: "#/components/parameters/svlan" }
    get:
      operationId: getAccessDevicePortStag
      summary: Read or watch an S-tag
      tags: [accessDevice]
      security: [{ oauth: [read:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/timestamps" }
        - { $ref: "#/components/parameters/subscribe" }
        - { $ref: "#/components/parameters/lastEventId" }
        - { $ref: "#/components/parameters/permissions" }
      responses:
        "200":
          description: The S-tag.
          headers:
            Livespec-Resume: { $ref: "#/components/headers/Livespec-Resume" }
          content:
            application/json:
              schema:
                anyOf:
                  - { $ref: "#/components/schemas/PortStag" }
                  - $ref: "#/components/schemas/Permissions"
                    x-livespec-when-header: x-permissions
            text/event-stream:
              schema: { type: string }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    put:
      operationId: replaceAccessDevicePortStag
      summary: Replace every field of an S-tag
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortStagReplace" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortStag" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    patch:
      operationId: updateAccessDevicePortStag
      summary: Change some fields of an S-tag
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/copy_uri" }
        - { $ref: "#/components/parameters/copy_recursive" }
      requestBody:
        description: Needed unless `copy_uri` is given.
        content:
          application/json:
            schema: { $ref: "#/components/schemas/PortStagPatch" }
      responses:
        "200":
          description: The new state.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/PortStag" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "500": { $ref: "#/components/responses/Failed" }
    delete:
      operationId: deleteAccessDevicePortStag
      summary: Delete an S-tag
      tags: [accessDevice]
      security: [{ oauth: [write:accessDevice] }]
      parameters:
        - { $ref: "#/components/parameters/prune" }
      responses:
        "200": { $ref: "#/components/responses/Deleted" }
        "400": { $ref: "#/components/responses/Invalid" }
        "401": { $ref: "#/components/responses/Unauthorized" }
        "403": { $ref: "#/components/responses/Forbidden" }
        "404": { $ref: "#/components/responses/NotFound" }
        "409": { $ref: "#/components/responses/HasChildren" }
        "500": { $ref: "#/components/responses/Failed" }

components:
  securitySchemes:
    oauth:
      type: oauth2
      description: A bearer JWT.
      flows:
        clientCredentials:
          tokenUrl: http://localhost:3000/_livespec/token
          scopes:
            read:realm: Read realm records
            write:realm: Write realm records
            read:subscriber: Read subscriber records
            write:subscriber: Write subscriber records
            read:service: Read service records
            write:service: Write service records
            read:profile: Read profile records
            write:profile: Write profile records
            read:client: Read client records
            write:client: Write client records
            read:accessDevice: Read accessDevice records
            write:accessDevice: Write accessDevice records
  parameters:
    realmId:
      name: realmId
      in: path
      required: true
      description: The id of the realm.
      schema: { type: string }
      example: example.org
    compoundSubscriberId:
      name: compoundSubscriberId
      in: path
      required: true
      description: The id of the subscriber. Its `+` may be literal or `%2B`.
      schema: { type: string }
      example: 1001+fixedLine
    subscriberGroupId:
      name: subscriberGroupId
      in: path
      required: true
      description: The id of the subscriber group.
      schema: { type: string }
      example: residential
    serviceId:
      name: serviceId
      in: path
      required: true
      description: The id of the service.
      schema: { type: string }
      example: fixedLine
    profileId:
      name: profileId
      in: path
      required: true
      description: The id of the service profile.
      schema: { type: string }
      example: fibre100
    policyId:
      name: policyId
      in: path
      required: true
      description: The id of the policy.
      schema: { type: string }
      example: shaping
    clientId:
      name: clientId
      in: path
      required: true
      description: The id of the RADIUS client.
      schema: { type: string }
      example: 192.0.2.1
    portId:
      name: portId
      in: path
      required: true
      description: The id of the physical port.
      schema: { type: string }
      example: 1/2/3
    qinqId:
      name: qinqId
      in: path
      required: true
      description: The id of the QinQ tagging. Its `+` may be literal or `%2B`.
      schema: { type: string }
      example: 100+201
    svlan:
      name: svlan
      in: path
      required: true
      description: The id of the S-tag.
      schema: { type: integer, minimum: 1, maximum: 4094 }
      example: 300
    clientGroupId:
      name: clientGroupId
      in: path
      required: true
      description: The id of the client group.
      schema: { type: string }
      example: north
    accessDeviceId:
      name: accessDeviceId
      in: path
      required: true
      description: The id of the access device.
      schema: { type: string }
      example: olt-harbour
    filter_serviceProfile:
      name: filter_serviceProfile
      in: query
      description: Only records whose `serviceProfile` is this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_subscriberId:
      name: filter_subscriberId
      in: query
      description: Only records whose `subscriberId` is this value.
      schema: { type: string }
    filter_serviceStatus:
      name: filter_serviceStatus
      in: query
      description: Only records whose `serviceStatus` is this value.
      schema: { type: string, enum: [enabled, disabled, suspended] }
    filter_serviceId:
      name: filter_serviceId
      in: query
      description: Only records whose `serviceId` is this value.
      schema: { type: string }
    filter_subscriberGroup:
      name: filter_subscriberGroup
      in: query
      description: Only records whose `subscriberGroup` holds this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_clientGroup:
      name: filter_clientGroup
      in: query
      description: Only records whose `clientGroup` holds this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_portBindingClient:
      name: filter_portBindingClient
      in: query
      description: Only records whose `portBindingClient` is this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_portBindingIdentifier:
      name: filter_portBindingIdentifier
      in: query
      description: Only records whose `portBindingIdentifier` is this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_freeradiusClientShortname:
      name: filter_freeradiusClientShortname
      in: query
      description: Only records whose `freeradiusClientShortname` is this value.
      schema: { type: string }
    filter_freeradiusClientGroup:
      name: filter_freeradiusClientGroup
      in: query
      description: Only records whose `freeradiusClientGroup` is this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_port:
      name: filter_port
      in: query
      description: Only records whose `port` is this value.
      schema: { type: string }
    filter_remoteAssociation:
      name: filter_remoteAssociation
      in: query
      description: Only records whose `remoteAssociation` is this URL, which may be percent-encoded once or twice.
      schema: { type: string }
    filter_freeradiusClientType:
      name: filter_freeradiusClientType
      in: query
      description: Only records whose `freeradiusClientType` is this value.
      schema: { type: string }
    subscribe:
      name: subscribe
      in: query
      description: Answer with Server-Sent Events, as `asyncapi.yaml` describes.
      schema: { $ref: "#/components/schemas/Switch" }
    timestamps:
      name: timestamps
      in: query
      description: Add `createTimestamp` and `modifyTimestamp`.
      schema: { $ref: "#/components/schemas/Switch" }
    prune:
      name: prune
      in: query
      description: Delete the children too.
      schema: { $ref: "#/components/schemas/Switch" }
    copy_uri:
      name: copy_uri
      in: query
      description: The URL of a record of the same type to copy from. Fields in the body win over its fields.
      schema: { type: string }
    copy_recursive:
      name: copy_recursive
      in: query
      description: Copy the descendants too.
      schema: { $ref: "#/components/schemas/Switch" }
    permissions:
      name: x-permissions
      in: header
      description: Answer with the collections directly below that the caller may use.
      schema: { type: boolean }
    lastEventId:
      name: Last-Event-ID
      in: header
      description: The cookie of the last entry received, to resume a stream from there.
      schema: { type: string, maxLength: 1024, pattern: "^[^\\x00-\\x1f\\x7f]*$" }
  headers:
    Location:
      description: Where the item now is.
      required: true
      schema: { type: string, format: uri-reference }
    Livespec-Resume:
      description: Set on a stream when the cookie could not be used and the replay starts again.
      schema: { type: string, enum: [restarted] }
  responses:
    Invalid:
      description: The request is invalid, and nothing changed.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    Unauthorized:
      description: The token is missing or bad.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
      headers:
        WWW-Authenticate:
          schema: { type: string }
    Forbidden:
      description: The token lacks a scope.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/ScopeError" }
    NotFound:
      description: The item, or one of its parents, does not exist.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    Taken:
      description: The id is taken.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    HasChildren:
      description: The item has children, and `prune` is not set.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    NotRenamable:
      description: A field is missing, or the URL names a collection.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    Failed:
      description: The server failed.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Error" }
    Deleted:
      description: The item is gone.
      content:
        application/json:
          schema: { type: object }
  schemas:
    RealmFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The realm name., minLength: 1 }
        description: { type: string, description: What the realm is for. }
        serviceProfile:
          type: string
          format: uri-reference
          description: The profile for subscribers that name none.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    Realm:
      description: A realm.
      allOf:
        - { $ref: "#/components/schemas/RealmFields" }
      unevaluatedProperties: false
      examples:
        - id: example.org
          description: Residential broadband
          serviceProfile: http://localhost:3000/service/fixedLine/profile/fibre100
    RealmCreate:
      type: object
      description: A new realm.
      required: [id]
      properties:
        id: { type: string, description: The realm name., minLength: 1 }
        description: { type: string }
        serviceProfile: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: example.org
          description: Residential broadband
          serviceProfile: http://localhost:3000/service/fixedLine/profile/fibre100
    RealmReplace:
      type: object
      description: The whole new state of a realm.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        description: { type: string }
        serviceProfile: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - description: Residential broadband
          serviceProfile: http://localhost:3000/service/fixedLine/profile/fibre100
    RealmPatch:
      type: object
      description: The fields to change in a realm. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        description: { type: [string, "null"] }
        serviceProfile: { type: [string, "null"], format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - description: Residential broadband
    SubscriberFields:
      type: object
      required: [id, subscriberId, serviceId, serviceStatus]
      properties:
        id:
          type: string
          description: "`<subscriberId>+<serviceId>`."
          pattern: ^.+\+.+$
        subscriberId: { type: string, description: The first part of the id. }
        serviceId:
          type: string
          description: The second part of the id. It names an existing service.
        serviceStatus:
          type: string
          enum: [enabled, disabled, suspended]
          description: Whether the subscriber may connect.
        statusReason: { type: string, description: Why the status is what it is. }
        serviceProfile:
          type: string
          format: uri-reference
          description: The profile in force while enabled.
        serviceProfileSuspended:
          type: string
          format: uri-reference
          description: The profile in force while suspended.
        clientGroup:
          type: array
          uniqueItems: true
          items: { type: string, format: uri-reference }
          description: The client groups that the subscriber may connect through.
        subscriberGroup:
          type: array
          uniqueItems: true
          items: { type: string, format: uri-reference }
          description: The groups that the subscriber belongs to.
        portBindingClient:
          type: string
          format: uri-reference
          description: The client that the subscriber is bound to.
        portBindingIdentifier:
          type: string
          format: uri-reference
          description: The port or tagging that the subscriber is bound to.
        portBindingModified:
          type: string
          description: When the binding last changed.
          format: date-time
          readOnly: true
        portBinding: { type: boolean, description: Whether the binding is enforced. }
        subscriberLastDisconnected:
          type: string
          description: When the subscriber was last disconnected.
          format: date-time
        subscriberDisconnect:
          type: string
          enum: ["true", "false", oneshot]
          description: Whether to disconnect the subscriber, for good or once.
        radiusAttribute:
          type: [array, string]
          items: { type: string }
          description: FreeRADIUS attribute assignments.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
    Subscriber:
      description: A subscriber. It also takes any further FreeRADIUS attribute.
      allOf:
        - { $ref: "#/components/schemas/SubscriberFields" }
      examples:
        - id: 1001+fixedLine
          subscriberId: "1001"
          serviceId: fixedLine
          serviceStatus: enabled
          subscriberGroup: [http://localhost:3000/group/residential]
    SubscriberCreate:
      type: object
      description: A new subscriber. `serviceStatus` is required unless `copy_uri` supplies it.
      required: [id]
      properties:
        id:
          type: string
          description: "`<subscriberId>+<serviceId>`."
          pattern: ^.+\+.+$
        subscriberId: { type: string }
        serviceId: { type: string }
        serviceStatus: { type: string, enum: [enabled, disabled, suspended] }
        statusReason: { type: string }
        serviceProfile: { type: string, format: uri-reference }
        serviceProfileSuspended: { type: string, format: uri-reference }
        clientGroup:
          type: array
          uniqueItems: true
          items: { type: string, format: uri-reference }
        subscriberGroup:
          type: array
          uniqueItems: true
          items: { type: string, format: uri-reference }
        portBindingClient: { type: string, format: uri-reference }
        portBindingIdentifier: { type: string, format: uri-reference }
        portBindingModified: { type: string, format: date-time, readOnly: true }
        portBinding: { type: boolean }
        subscriberLastDisconnected: { type: string, format: date-time }
        subscriberDisconnect: { type: string, enum: ["true", "false", oneshot] }
        radiusAttribute:
          type: [array, string]
          items: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
      examples:
        - id: 1001+fixedLine
          subscriberId: "1001"
          serviceId: fixedLine
          serviceStatus: enabled
          subscriberGroup: [http://localhost:3000/group/residential]
    SubscriberReplace:
      type: object
      description: The whole new state of a subscriber. `serviceStatus` is required unless `copy_uri` supplies it.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        subscriberId: { type: string }
        serviceId: { type: string }
        serviceStatus: { type: string, enum: [enabled, disabled, suspended] }
        statusReason: { type: string }
        serviceProfile: { type: string, format: uri-reference }
        serviceProfileSuspended: { type: string, format: uri-reference }
        clientGroup:
          type: array
          uniqueItems: true
          items: { type: string, format: uri-reference }
        subscriberGroup:
          type: array
          uniqueItems: true
          items: { type: string, format: uri-reference }
        portBindingClient: { type: string, format: uri-reference }
        portBindingIdentifier: { type: string, format: uri-reference }
        portBindingModified: { type: string, format: date-time, readOnly: true }
        portBinding: { type: boolean }
        subscriberLastDisconnected: { type: string, format: date-time }
        subscriberDisconnect: { type: string, enum: ["true", "false", oneshot] }
        radiusAttribute:
          type: [array, string]
          items: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
      examples:
        - serviceStatus: enabled
          subscriberGroup: [http://localhost:3000/group/residential]
    SubscriberPatch:
      type: object
      description: The fields to change in a subscriber. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        subscriberId: { type: string }
        serviceId: { type: string }
        serviceStatus: { type: string, enum: [enabled, disabled, suspended] }
        statusReason: { type: [string, "null"] }
        serviceProfile: { type: [string, "null"], format: uri-reference }
        serviceProfileSuspended: { type: [string, "null"], format: uri-reference }
        clientGroup:
          type: [array, "null"]
          uniqueItems: true
          items: { type: string, format: uri-reference }
        subscriberGroup:
          type: [array, "null"]
          uniqueItems: true
          items: { type: string, format: uri-reference }
        portBindingClient: { type: [string, "null"], format: uri-reference }
        portBindingIdentifier: { type: [string, "null"], format: uri-reference }
        portBindingModified: { type: string, format: date-time, readOnly: true }
        portBinding: { type: [boolean, "null"] }
        subscriberLastDisconnected: { type: [string, "null"], format: date-time }
        subscriberDisconnect: { type: [string, "null"], enum: ["true", "false", oneshot, null] }
        radiusAttribute:
          type: [array, string, "null"]
          items: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
      examples:
        - serviceStatus: enabled
    SubscriberGroupFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The group name., minLength: 1 }
        policy:
          type: object
          additionalProperties: true
          description: FreeRADIUS attributes for every member.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    SubscriberGroup:
      description: A subscriber group.
      allOf:
        - { $ref: "#/components/schemas/SubscriberGroupFields" }
      unevaluatedProperties: false
      examples:
        - id: residential
          policy:
            radiusAttribute: [Session-Timeout := 86400]
    SubscriberGroupCreate:
      type: object
      description: A new subscriber group.
      required: [id]
      properties:
        id: { type: string, description: The group name., minLength: 1 }
        policy: { type: object, additionalProperties: true }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: residential
          policy:
            radiusAttribute: [Session-Timeout := 86400]
    SubscriberGroupReplace:
      type: object
      description: The whole new state of a subscriber group.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        policy: { type: object, additionalProperties: true }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - policy:
            radiusAttribute: [Session-Timeout := 86400]
    SubscriberGroupPatch:
      type: object
      description: The fields to change in a subscriber group. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        policy: { type: [object, "null"], additionalProperties: true }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - policy:
            radiusAttribute: [Session-Timeout := 86400]
    ServiceFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The service name., minLength: 1 }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    Service:
      description: A service.
      allOf:
        - { $ref: "#/components/schemas/ServiceFields" }
      unevaluatedProperties: false
      examples:
        - id: fixedLine
    ServiceCreate:
      type: object
      description: A new service.
      required: [id]
      properties:
        id: { type: string, description: The service name., minLength: 1 }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: fixedLine
    ServiceReplace:
      type: object
      description: The whole new state of a service.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - {}
    ServicePatch:
      type: object
      description: The fields to change in a service. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - {}
    ServiceProfileFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The profile name., minLength: 1 }
        portBinding: { type: boolean, description: Whether subscribers are bound to a port. }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    ServiceProfile:
      description: A service profile.
      allOf:
        - { $ref: "#/components/schemas/ServiceProfileFields" }
      unevaluatedProperties: false
      examples:
        - id: fibre100
          portBinding: true
    ServiceProfileCreate:
      type: object
      description: A new service profile.
      required: [id]
      properties:
        id: { type: string, description: The profile name., minLength: 1 }
        portBinding: { type: boolean }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: fibre100
          portBinding: true
    ServiceProfileReplace:
      type: object
      description: The whole new state of a service profile.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        portBinding: { type: boolean }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - portBinding: true
    ServiceProfilePatch:
      type: object
      description: The fields to change in a service profile. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        portBinding: { type: [boolean, "null"] }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - portBinding: true
    PolicyFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The policy name., minLength: 1 }
        radiusAttribute:
          type: [array, string]
          items: { type: string }
          description: FreeRADIUS attribute assignments.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
    Policy:
      description: A policy. It also takes any further FreeRADIUS attribute.
      allOf:
        - { $ref: "#/components/schemas/PolicyFields" }
      examples:
        - id: shaping
          radiusAttribute: [Filter-Id := down-100m]
    PolicyCreate:
      type: object
      description: A new policy.
      required: [id]
      properties:
        id: { type: string, description: The policy name., minLength: 1 }
        radiusAttribute:
          type: [array, string]
          items: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
      examples:
        - id: shaping
          radiusAttribute: [Filter-Id := down-100m]
    PolicyReplace:
      type: object
      description: The whole new state of a policy.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        radiusAttribute:
          type: [array, string]
          items: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
      examples:
        - radiusAttribute: [Filter-Id := down-100m]
    PolicyPatch:
      type: object
      description: The fields to change in a policy. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        radiusAttribute:
          type: [array, string, "null"]
          items: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: true
      examples:
        - radiusAttribute: [Filter-Id := down-100m]
    ClientFields:
      type: object
      required: [id]
      properties:
        id:
          type: string
          description: An IP address or a CIDR prefix.
          pattern: ^(\d{1,3}(\.\d{1,3}){3}|[0-9A-Fa-f]*:[0-9A-Fa-f:.]+)(/\d{1,3})?$
        freeradiusClientShortname: { type: string, description: A short name for logs. }
        freeradiusClientGroup:
          type: string
          format: uri-reference
          description: The client group that it belongs to.
        freeradiusClientComment: { type: string, description: A note for operators. }
        radiusClientSecret: { type: string, description: The RADIUS shared secret., format: password }
        tacacsClientSecret:
          type: string
          description: The TACACS+ shared secret.
          format: password
        radiusClientRequireMa:
          type: boolean
          description: Whether requests must carry a Message-Authenticator.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    Client:
      description: A RADIUS client.
      allOf:
        - { $ref: "#/components/schemas/ClientFields" }
      unevaluatedProperties: false
      examples:
        - id: 192.0.2.1
          freeradiusClientShortname: bng-north
          radiusClientRequireMa: true
    ClientCreate:
      type: object
      description: A new RADIUS client.
      required: [id]
      properties:
        id:
          type: string
          description: An IP address or a CIDR prefix.
          pattern: ^(\d{1,3}(\.\d{1,3}){3}|[0-9A-Fa-f]*:[0-9A-Fa-f:.]+)(/\d{1,3})?$
        freeradiusClientShortname: { type: string }
        freeradiusClientGroup: { type: string, format: uri-reference }
        freeradiusClientComment: { type: string }
        radiusClientSecret: { type: string, format: password }
        tacacsClientSecret: { type: string, format: password }
        radiusClientRequireMa: { type: boolean }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: 192.0.2.1
          freeradiusClientShortname: bng-north
          radiusClientRequireMa: true
    ClientReplace:
      type: object
      description: The whole new state of a RADIUS client.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        freeradiusClientShortname: { type: string }
        freeradiusClientGroup: { type: string, format: uri-reference }
        freeradiusClientComment: { type: string }
        radiusClientSecret: { type: string, format: password }
        tacacsClientSecret: { type: string, format: password }
        radiusClientRequireMa: { type: boolean }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - freeradiusClientShortname: bng-north
          radiusClientRequireMa: true
    ClientPatch:
      type: object
      description: The fields to change in a RADIUS client. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        freeradiusClientShortname: { type: [string, "null"] }
        freeradiusClientGroup: { type: [string, "null"], format: uri-reference }
        freeradiusClientComment: { type: [string, "null"] }
        radiusClientSecret: { type: [string, "null"], format: password }
        tacacsClientSecret: { type: [string, "null"], format: password }
        radiusClientRequireMa: { type: [boolean, "null"] }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - freeradiusClientShortname: bng-north
    ClientGroupFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The group name., minLength: 1 }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    ClientGroup:
      description: A client group.
      deprecated: true
      allOf:
        - { $ref: "#/components/schemas/ClientGroupFields" }
      unevaluatedProperties: false
      examples:
        - id: north
    ClientGroupCreate:
      type: object
      description: A new client group.
      required: [id]
      properties:
        id: { type: string, description: The group name., minLength: 1 }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: north
    ClientGroupReplace:
      type: object
      description: The whole new state of a client group.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - {}
    ClientGroupPatch:
      type: object
      description: The fields to change in a client group. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - {}
    AccessDeviceFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The device name., minLength: 1 }
        freeradiusClientShortname: { type: string, description: A short name for logs. }
        freeradiusClientType: { type: string, description: The kind of device. }
        freeradiusClientComment: { type: string, description: A note for operators. }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    AccessDevice:
      description: An access device.
      allOf:
        - { $ref: "#/components/schemas/AccessDeviceFields" }
      unevaluatedProperties: false
      examples:
        - id: olt-harbour
          freeradiusClientType: olt
    AccessDeviceCreate:
      type: object
      description: A new access device.
      required: [id]
      properties:
        id: { type: string, description: The device name., minLength: 1 }
        freeradiusClientShortname: { type: string }
        freeradiusClientType: { type: string }
        freeradiusClientComment: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - id: olt-harbour
          freeradiusClientType: olt
    AccessDeviceReplace:
      type: object
      description: The whole new state of an access device.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        freeradiusClientShortname: { type: string }
        freeradiusClientType: { type: string }
        freeradiusClientComment: { type: string }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - freeradiusClientType: olt
    AccessDevicePatch:
      type: object
      description: The fields to change in an access device. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        freeradiusClientShortname: { type: [string, "null"] }
        freeradiusClientType: { type: [string, "null"] }
        freeradiusClientComment: { type: [string, "null"] }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - freeradiusClientType: olt
    PortPhysicalFields:
      type: object
      required: [id]
      properties:
        id:
          type: string
          description: The port's name, percent-encoded.
          minLength: 1
        type: { type: string, enum: [physical] }
        port: { type: string, description: The port's name as the device spells it. }
        remoteAssociation:
          type: string
          format: uri-reference
          description: The access device or other element at the far end.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    PortPhysical:
      description: A physical port.
      allOf:
        - { $ref: "#/components/schemas/PortPhysicalFields" }
      unevaluatedProperties: false
      examples:
        - { id: 1%2F2%2F3, type: physical, port: 1/2/3 }
    PortPhysicalCreate:
      type: object
      description: A new physical port.
      required: [id]
      properties:
        id:
          type: string
          description: The port's name, percent-encoded.
          minLength: 1
        type: { type: string, enum: [physical] }
        port: { type: string }
        remoteAssociation: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { id: 1%2F2%2F3, type: physical, port: 1/2/3 }
    PortPhysicalReplace:
      type: object
      description: The whole new state of a physical port.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        type: { type: string, enum: [physical] }
        port: { type: string }
        remoteAssociation: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { type: physical, port: 1/2/3 }
    PortPhysicalPatch:
      type: object
      description: The fields to change in a physical port. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        type: { type: [string, "null"], enum: [physical, null] }
        port: { type: [string, "null"] }
        remoteAssociation: { type: [string, "null"], format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { type: physical }
    PortQinqFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: "`<svlan>+<cvlan>`.", pattern: ^\d+\+\d+$ }
        type: { type: string, enum: [qinq] }
        svlan: { type: integer, minimum: 0, maximum: 4096, description: The outer tag. }
        cvlan: { type: integer, minimum: 0, maximum: 4096, description: The inner tag. }
        remoteAssociation:
          type: string
          format: uri-reference
          description: The access device or other element at the far end.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    PortQinq:
      description: A QinQ tagging.
      allOf:
        - { $ref: "#/components/schemas/PortQinqFields" }
      unevaluatedProperties: false
      examples:
        - { id: 100+201, type: qinq, svlan: 100, cvlan: 201 }
    PortQinqCreate:
      type: object
      description: A new QinQ tagging.
      required: [id]
      properties:
        id: { type: string, description: "`<svlan>+<cvlan>`.", pattern: ^\d+\+\d+$ }
        type: { type: string, enum: [qinq] }
        svlan: { type: integer, minimum: 0, maximum: 4096 }
        cvlan: { type: integer, minimum: 0, maximum: 4096 }
        remoteAssociation: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { id: 100+201, type: qinq, svlan: 100, cvlan: 201 }
    PortQinqReplace:
      type: object
      description: The whole new state of a QinQ tagging.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        type: { type: string, enum: [qinq] }
        svlan: { type: integer, minimum: 0, maximum: 4096 }
        cvlan: { type: integer, minimum: 0, maximum: 4096 }
        remoteAssociation: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { type: qinq }
    PortQinqPatch:
      type: object
      description: The fields to change in a QinQ tagging. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        type: { type: [string, "null"], enum: [qinq, null] }
        svlan: { type: integer, minimum: 0, maximum: 4096 }
        cvlan: { type: integer, minimum: 0, maximum: 4096 }
        remoteAssociation: { type: [string, "null"], format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { type: qinq }
    PortStagFields:
      type: object
      required: [id]
      properties:
        id: { type: string, description: The S-VLAN in decimal., pattern: ^\d+$ }
        type: { type: string, enum: [physStag] }
        port: { type: string, description: The name of the port that carries it. }
        svlan: { type: integer, minimum: 1, maximum: 4096, description: The tag. }
        remoteAssociation:
          type: string
          format: uri-reference
          description: The access device or other element at the far end.
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
    PortStag:
      description: An S-tag.
      allOf:
        - { $ref: "#/components/schemas/PortStagFields" }
      unevaluatedProperties: false
      examples:
        - { id: "300", type: physStag, port: 1/2/3, svlan: 300 }
    PortStagCreate:
      type: object
      description: A new S-tag.
      required: [id]
      properties:
        id: { type: string, description: The S-VLAN in decimal., pattern: ^\d+$ }
        type: { type: string, enum: [physStag] }
        port: { type: string }
        svlan: { type: integer, minimum: 1, maximum: 4096 }
        remoteAssociation: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { id: "300", type: physStag, port: 1/2/3, svlan: 300 }
    PortStagReplace:
      type: object
      description: The whole new state of an S-tag.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        type: { type: string, enum: [physStag] }
        port: { type: string }
        svlan: { type: integer, minimum: 1, maximum: 4096 }
        remoteAssociation: { type: string, format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { type: physStag, port: 1/2/3 }
    PortStagPatch:
      type: object
      description: The fields to change in an S-tag. `null` removes one.
      properties:
        id: { type: string, description: "Ignored: identity comes from the URL." }
        type: { type: [string, "null"], enum: [physStag, null] }
        port: { type: [string, "null"] }
        svlan: { type: integer, minimum: 1, maximum: 4096 }
        remoteAssociation: { type: [string, "null"], format: uri-reference }
        createTimestamp: { $ref: "#/components/schemas/Timestamp" }
        modifyTimestamp: { $ref: "#/components/schemas/Timestamp" }
      additionalProperties: false
      examples:
        - { type: physStag }
    Switch:
      description: On for `true` or `1`, and off for `false` or `0`.
      anyOf: [{ type: boolean }, { type: integer, enum: [0, 1] }]
    Timestamp:
      type: string
      description: A UTC time as `YYYYMMDDHHMMSSZ`. Sent with `timestamps=true`, and ignored in a write.
      pattern: ^\d{14}Z$
      readOnly: true
      examples: [20260105093000Z]
    Permissions:
      type: object
      description: What the caller may do, by collection path.
      additionalProperties:
        type: array
        items: { type: string, enum: [read, write] }
      examples:
        - /realm/example.org/subscriber: [read, write]
    Rename:
      type: object
      description: An item and its new id.
      required: [url, id]
      properties:
        url: { type: string, description: The path or URL of the item. }
        id:
          type: string
          description: The new id. It may be percent-encoded, and is `x+y` when compound.
      additionalProperties: false
      examples:
        - url: /realm/example.org
          id: example.net
    Error:
      type: object
      required: [error_msg]
      properties:
        error_msg: { type: string, description: "What is wrong, naming the field." }
      examples:
        - error_msg: body.id is required
    ScopeError:
      type: object
      required: [error_msg, required_scope]
      properties:
        error_msg: { type: string }
        required_scope:
          type: array
          items: { type: string }
      examples:
        - error_msg: The token lacks a scope
          required_scope: [write:realm]
