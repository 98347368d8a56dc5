asyncapi: 3.0.0
info:
  title: SubMan streams
  version: 1.0.0
  description: >
    An unofficial description of InkBridge Networks' SubMan, written from its published behaviour. InkBridge Networks
    has not reviewed it.


    A stream sends a `present` entry for each record, then `ready`, then changes as they happen. A rename is `delete`
    then `add` with

    one `entryUUID`. Each entry's SSE `id` is a cookie: send it as `Last-Event-ID` to continue from there.
defaultContentType: application/json
servers:
  local:
    host: localhost:3000
    protocol: http

channels:
  realm:
    address: /realm?subscribe=1
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/realmEntry" }
  realmSubscriber:
    address: /realm/{realmId}/subscriber?subscribe=1
    parameters:
      realmId: { $ref: "#/components/parameters/realmId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/subscriberEntry" }
  group:
    address: /group?subscribe=1
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/subscriberGroupEntry" }
  service:
    address: /service?subscribe=1
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/serviceEntry" }
  serviceProfile:
    address: /service/{serviceId}/profile?subscribe=1
    parameters:
      serviceId: { $ref: "#/components/parameters/serviceId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/serviceProfileEntry" }
  policy:
    address: /service/{serviceId}/profile/{profileId}/policy?subscribe=1
    parameters:
      serviceId: { $ref: "#/components/parameters/serviceId" }
      profileId: { $ref: "#/components/parameters/profileId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/policyEntry" }
  client:
    address: /client?subscribe=1
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/clientEntry" }
  clientPort:
    address: /client/{clientId}/port?subscribe=1
    parameters:
      clientId: { $ref: "#/components/parameters/clientId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/portPhysicalEntry" }
  clientPortQinq:
    address: /client/{clientId}/port/{portId}/qinq?subscribe=1
    parameters:
      clientId: { $ref: "#/components/parameters/clientId" }
      portId: { $ref: "#/components/parameters/portId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/portQinqEntry" }
  clientPortStag:
    address: /client/{clientId}/port/{portId}/stag?subscribe=1
    parameters:
      clientId: { $ref: "#/components/parameters/clientId" }
      portId: { $ref: "#/components/parameters/portId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/portStagEntry" }
  clientGroup:
    address: /clientGroup?subscribe=1
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/clientGroupEntry" }
  accessDevice:
    address: /accessDevice?subscribe=1
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/accessDeviceEntry" }
  accessDevicePort:
    address: /accessDevice/{accessDeviceId}/port?subscribe=1
    parameters:
      accessDeviceId: { $ref: "#/components/parameters/accessDeviceId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/portPhysicalEntry" }
  accessDevicePortQinq:
    address: /accessDevice/{accessDeviceId}/port/{portId}/qinq?subscribe=1
    parameters:
      accessDeviceId: { $ref: "#/components/parameters/accessDeviceId" }
      portId: { $ref: "#/components/parameters/portId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/portQinqEntry" }
  accessDevicePortStag:
    address: /accessDevice/{accessDeviceId}/port/{portId}/stag?subscribe=1
    parameters:
      accessDeviceId: { $ref: "#/components/parameters/accessDeviceId" }
      portId: { $ref: "#/components/parameters/portId" }
    messages:
      ready: { $ref: "#/components/messages/ready" }
      entry: { $ref: "#/components/messages/portStagEntry" }

operations:
  receiveRealmStream:
    action: receive
    summary: Follow realms
    channel: { $ref: "#/channels/realm" }
  receiveRealmSubscriberStream:
    action: receive
    summary: Follow subscribers
    channel: { $ref: "#/channels/realmSubscriber" }
  receiveGroupStream:
    action: receive
    summary: Follow subscriber groups
    channel: { $ref: "#/channels/group" }
  receiveServiceStream:
    action: receive
    summary: Follow services
    channel: { $ref: "#/channels/service" }
  receiveServiceProfileStream:
    action: receive
    summary: Follow service profiles
    channel: { $ref: "#/channels/serviceProfile" }
  receivePolicyStream:
    action: receive
    summary: Follow policies
    channel: { $ref: "#/channels/policy" }
  receiveClientStream:
    action: receive
    summary: Follow RADIUS clients
    channel: { $ref: "#/channels/client" }
  receiveClientPortStream:
    action: receive
    summary: Follow physical ports
    channel: { $ref: "#/channels/clientPort" }
  receiveClientPortQinqStream:
    action: receive
    summary: Follow QinQ taggings
    channel: { $ref: "#/channels/clientPortQinq" }
  receiveClientPortStagStream:
    action: receive
    summary: Follow S-tags
    channel: { $ref: "#/channels/clientPortStag" }
  receiveClientGroupStream:
    action: receive
    summary: Follow client groups
    channel: { $ref: "#/channels/clientGroup" }
  receiveAccessDeviceStream:
    action: receive
    summary: Follow access devices
    channel: { $ref: "#/channels/accessDevice" }
  receiveAccessDevicePortStream:
    action: receive
    summary: Follow physical ports
    channel: { $ref: "#/channels/accessDevicePort" }
  receiveAccessDevicePortQinqStream:
    action: receive
    summary: Follow QinQ taggings
    channel: { $ref: "#/channels/accessDevicePortQinq" }
  receiveAccessDevicePortStagStream:
    action: receive
    summary: Follow S-tags
    channel: { $ref: "#/channels/accessDevicePortStag" }

components:
  parameters:
    realmId:
      description: The id of the realm.
    serviceId:
      description: The id of the service.
    profileId:
      description: The id of the service profile.
    clientId:
      description: The id of the RADIUS client.
    portId:
      description: The id of the physical port.
    accessDeviceId:
      description: The id of the access device.
  messages:
    ready:
      name: ready
      summary: The replay is over, and all that follows is live.
      payload: { $ref: "#/components/schemas/Ready" }
      examples:
        - payload: {}
    realmEntry:
      name: entry
      summary: The state of one realm, or its removal.
      payload: { $ref: "#/components/schemas/RealmEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a01
            syncOp: present
            body:
              id: example.org
              description: Residential broadband
              serviceProfile: http://localhost:3000/service/fixedLine/profile/fibre100
              _url: /realm/example.org
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a01
            syncOp: delete
            body:
              id: example.org
              _url: /realm/example.org
    subscriberEntry:
      name: entry
      summary: The state of one subscriber, or its removal.
      payload: { $ref: "#/components/schemas/SubscriberEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a02
            syncOp: present
            body:
              id: 1001+fixedLine
              subscriberId: "1001"
              serviceId: fixedLine
              serviceStatus: enabled
              subscriberGroup: [http://localhost:3000/group/residential]
              _url: /realm/example.org/subscriber/1001+fixedLine
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a02
            syncOp: delete
            body:
              id: 1001+fixedLine
              _url: /realm/example.org/subscriber/1001+fixedLine
    subscriberGroupEntry:
      name: entry
      summary: The state of one subscriber group, or its removal.
      payload: { $ref: "#/components/schemas/SubscriberGroupEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a03
            syncOp: present
            body:
              id: residential
              policy:
                radiusAttribute: [Session-Timeout := 86400]
              _url: /group/residential
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a03
            syncOp: delete
            body:
              id: residential
              _url: /group/residential
    serviceEntry:
      name: entry
      summary: The state of one service, or its removal.
      payload: { $ref: "#/components/schemas/ServiceEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a04
            syncOp: present
            body:
              id: fixedLine
              _url: /service/fixedLine
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a04
            syncOp: delete
            body:
              id: fixedLine
              _url: /service/fixedLine
    serviceProfileEntry:
      name: entry
      summary: The state of one service profile, or its removal.
      payload: { $ref: "#/components/schemas/ServiceProfileEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a05
            syncOp: present
            body:
              id: fibre100
              portBinding: true
              _url: /service/fixedLine/profile/fibre100
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a05
            syncOp: delete
            body:
              id: fibre100
              _url: /service/fixedLine/profile/fibre100
    policyEntry:
      name: entry
      summary: The state of one policy, or its removal.
      payload: { $ref: "#/components/schemas/PolicyEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a06
            syncOp: present
            body:
              id: shaping
              radiusAttribute: [Filter-Id := down-100m]
              _url: /service/fixedLine/profile/fibre100/policy/shaping
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a06
            syncOp: delete
            body:
              id: shaping
              _url: /service/fixedLine/profile/fibre100/policy/shaping
    clientEntry:
      name: entry
      summary: The state of one RADIUS client, or its removal.
      payload: { $ref: "#/components/schemas/ClientEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a07
            syncOp: present
            body:
              id: 192.0.2.1
              freeradiusClientShortname: bng-north
              radiusClientRequireMa: true
              _url: /client/192.0.2.1
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a07
            syncOp: delete
            body:
              id: 192.0.2.1
              _url: /client/192.0.2.1
    portPhysicalEntry:
      name: entry
      summary: The state of one physical port, or its removal.
      payload: { $ref: "#/components/schemas/PortPhysicalEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a08
            syncOp: present
            body:
              id: 1%2F2%2F3
              type: physical
              port: 1/2/3
              _url: /client/192.0.2.1/port/1%2F2%2F3
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a08
            syncOp: delete
            body:
              id: 1%2F2%2F3
              _url: /client/192.0.2.1/port/1%2F2%2F3
    portQinqEntry:
      name: entry
      summary: The state of one QinQ tagging, or its removal.
      payload: { $ref: "#/components/schemas/PortQinqEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a09
            syncOp: present
            body:
              id: 100+201
              type: qinq
              svlan: 100
              cvlan: 201
              _url: /client/192.0.2.1/port/1%2F2%2F3/qinq/100+201
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a09
            syncOp: delete
            body:
              id: 100+201
              _url: /client/192.0.2.1/port/1%2F2%2F3/qinq/100+201
    portStagEntry:
      name: entry
      summary: The state of one S-tag, or its removal.
      payload: { $ref: "#/components/schemas/PortStagEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a10
            syncOp: present
            body:
              id: "300"
              type: physStag
              port: 1/2/3
              svlan: 300
              _url: /client/192.0.2.1/port/1%2F2%2F3/stag/300
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a10
            syncOp: delete
            body:
              id: "300"
              _url: /client/192.0.2.1/port/1%2F2%2F3/stag/300
    clientGroupEntry:
      name: entry
      summary: The state of one client group, or its removal.
      payload: { $ref: "#/components/schemas/ClientGroupEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a11
            syncOp: present
            body:
              id: north
              _url: /clientGroup/north
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a11
            syncOp: delete
            body:
              id: north
              _url: /clientGroup/north
    accessDeviceEntry:
      name: entry
      summary: The state of one access device, or its removal.
      payload: { $ref: "#/components/schemas/AccessDeviceEntry" }
      examples:
        - name: present
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a12
            syncOp: present
            body:
              id: olt-harbour
              freeradiusClientType: olt
              _url: /accessDevice/olt-harbour
        - name: delete
          payload:
            entryUUID: 5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a12
            syncOp: delete
            body:
              id: olt-harbour
              _url: /accessDevice/olt-harbour
  schemas:
    Ready: { type: object, additionalProperties: false }
    EntryUuid:
      type: string
      description: The record's identity. It survives renames and moves, and no other record has it.
      format: uuid
    RecordUrl:
      type: string
      format: uri-reference
      description: Where the record is in the REST API.
    Tombstone:
      type: object
      description: What is left of a deleted record.
      required: [id, _url]
      properties:
        id: { type: string }
        _url: { $ref: "#/components/schemas/RecordUrl" }
      additionalProperties: false
    DeleteEntry:
      type: object
      description: "A record left the stream: it was deleted, renamed or moved, or it no longer matches the filter."
      required: [entryUUID, syncOp, body]
      properties:
        entryUUID: { $ref: "#/components/schemas/EntryUuid" }
        syncOp: { type: string, const: delete }
        body: { $ref: "#/components/schemas/Tombstone" }
      additionalProperties: false
    RealmEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/RealmFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    SubscriberEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/SubscriberFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    SubscriberGroupEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/SubscriberGroupFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    ServiceEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/ServiceFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    ServiceProfileEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/ServiceProfileFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    PolicyEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/PolicyFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    ClientEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/ClientFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    PortPhysicalEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/PortPhysicalFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    PortQinqEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/PortQinqFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    PortStagEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/PortStagFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    ClientGroupEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/ClientGroupFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    AccessDeviceEntry:
      oneOf:
        - type: object
          required: [entryUUID, syncOp, body]
          properties:
            entryUUID: { $ref: "#/components/schemas/EntryUuid" }
            syncOp: { $ref: "#/components/schemas/StateOp" }
            body:
              allOf:
                - { $ref: openapi.yaml#/components/schemas/AccessDeviceFields }
              type: object
              required: [_url]
              properties:
                _url: { $ref: "#/components/schemas/RecordUrl" }
          additionalProperties: false
        - { $ref: "#/components/schemas/DeleteEntry" }
    StateOp:
      type: string
      enum: [present, add, modify]
      description: "`present` in the replay; `add` and `modify` after it."
