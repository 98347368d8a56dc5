# A small ISP with two broadband gateways. Addresses are from the documentation ranges.
/realm:
  - id: example.org
    description: Residential broadband
    serviceProfile: /service/fixedLine/profile/fibre100
  - id: business.example.org
    description: Business lines
    serviceProfile: /service/fixedLine/profile/fibre1000

/realm/example.org/subscriber:
  - id: 1001+fixedLine
    serviceStatus: enabled
    serviceProfile: /service/fixedLine/profile/fibre100
    subscriberGroup: [/group/residential]
    clientGroup: [/clientGroup/north]
    portBinding: true
    portBindingClient: /client/192.0.2.1
    portBindingIdentifier: /client/192.0.2.1/port/1%2F2%2F3/qinq/100+201
    portBindingModified: "2026-01-05T09:30:00Z"
  - id: 1001+voice
    serviceStatus: enabled
    serviceProfile: /service/voice/profile/standard
  - id: 1002+fixedLine
    serviceStatus: suspended
    statusReason: Invoice overdue
    serviceProfile: /service/fixedLine/profile/fibre1000
    serviceProfileSuspended: /service/fixedLine/profile/walledGarden
    subscriberGroup: [/group/residential]
    subscriberLastDisconnected: "2026-02-01T06:00:00Z"
  - id: 1003+fixedLine
    serviceStatus: disabled
    statusReason: Moved house

/realm/business.example.org/subscriber:
  - id: 2001+fixedLine
    serviceStatus: enabled
    subscriberGroup: [/group/staticAddress]
    portBindingClient: /client/192.0.2.1
    portBindingIdentifier: /client/192.0.2.1/port/1%2F2%2F3/stag/300
    radiusAttribute: ["Framed-IP-Address := 203.0.113.10"]

/group:
  - id: residential
    policy: { id: daily, radiusAttribute: ["Session-Timeout := 86400"] }
  - id: staticAddress
    policy: { id: hostRoute, radiusAttribute: ["Framed-IP-Netmask := 255.255.255.255"] }

/service:
  - id: fixedLine
  - id: voice

/service/fixedLine/profile:
  - { id: fibre100, portBinding: true }
  - { id: fibre1000, portBinding: true }
  - { id: walledGarden, portBinding: false }

/service/voice/profile:
  - id: standard

/service/fixedLine/profile/fibre100/policy:
  - { id: shaping, radiusAttribute: ["Filter-Id := down-100m"] }

/service/fixedLine/profile/fibre1000/policy:
  - { id: shaping, radiusAttribute: ["Filter-Id := down-1g"] }

/service/fixedLine/profile/walledGarden/policy:
  - { id: redirect, radiusAttribute: ["Filter-Id := payment-portal-only"] }

/clientGroup:
  - id: north
  - id: south

/client:
  - id: 192.0.2.1
    freeradiusClientShortname: bng-north
    freeradiusClientGroup: /clientGroup/north
    radiusClientSecret: north-example-secret
    radiusClientRequireMa: true
  - id: 198.51.100.0/24
    freeradiusClientShortname: bng-south
    freeradiusClientGroup: /clientGroup/south
    freeradiusClientComment: A redundant pair
    radiusClientSecret: south-example-secret

/client/192.0.2.1/port:
  - { id: 1%2F2%2F3, type: physical, port: 1/2/3, remoteAssociation: /accessDevice/olt-harbour }
  - { id: 1%2F2%2F4, type: physical, port: 1/2/4, remoteAssociation: /accessDevice/dslam-mill }

/client/192.0.2.1/port/1%2F2%2F3/qinq:
  - { id: 100+201, type: qinq, remoteAssociation: /accessDevice/olt-harbour/port/0%2F1/qinq/100+201 }
  - { id: 100+202, type: qinq }

/client/192.0.2.1/port/1%2F2%2F3/stag:
  - { id: "300", type: physStag, port: 1/2/3 }

/accessDevice:
  - { id: olt-harbour, freeradiusClientShortname: harbour, freeradiusClientType: olt }
  - { id: dslam-mill, freeradiusClientShortname: mill, freeradiusClientType: dslam }

/accessDevice/olt-harbour/port:
  - { id: 0%2F1, type: physical, port: 0/1, remoteAssociation: /client/192.0.2.1/port/1%2F2%2F3 }

/accessDevice/olt-harbour/port/0%2F1/qinq:
  - { id: 100+201, type: qinq }

/accessDevice/olt-harbour/port/0%2F1/stag:
  - { id: "300", type: physStag, port: 0/1 }
