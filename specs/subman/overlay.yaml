overlay: 1.0.0
info:
  title: "What the SubMan documents cannot say: id parts and references"
  version: 1.0.0

actions:
  - target: $.paths['/realm']
    update:
      x-livespec:
        references:
          serviceProfile: ["/service/{serviceId}/profile"]
  - target: $.paths['/realm/{realmId}/subscriber']
    update:
      x-livespec:
        id:
          parts: [subscriberId, serviceId]
          separator: +
        references:
          serviceProfile: ["/service/{serviceId}/profile"]
          serviceProfileSuspended: ["/service/{serviceId}/profile"]
          clientGroup: [/clientGroup]
          subscriberGroup: [/group]
          portBindingClient: [/client]
          portBindingIdentifier:
            - /client/{clientId}/port
            - /client/{clientId}/port/{portId}/qinq
            - /client/{clientId}/port/{portId}/stag
            - /accessDevice/{accessDeviceId}/port
            - /accessDevice/{accessDeviceId}/port/{portId}/qinq
            - /accessDevice/{accessDeviceId}/port/{portId}/stag
        foreignKeys:
          serviceId: /service
  - target: $.paths['/client']
    update:
      x-livespec:
        id:
          syntax: ip
        references:
          freeradiusClientGroup: [/clientGroup]
  - target: $.paths['/client/{clientId}/port']
    update:
      x-livespec:
        id:
          syntax: percent-encoded
        references:
          remoteAssociation: []
  - target: $.paths['/client/{clientId}/port/{portId}/qinq']
    update:
      x-livespec:
        id:
          parts: [svlan, cvlan]
          separator: +
        references:
          remoteAssociation: []
  - target: $.paths['/client/{clientId}/port/{portId}/stag']
    update:
      x-livespec:
        id:
          parts: [svlan]
        references:
          remoteAssociation: []
  - target: $.paths['/accessDevice/{accessDeviceId}/port']
    update:
      x-livespec:
        id:
          syntax: percent-encoded
        references:
          remoteAssociation: []
  - target: $.paths['/accessDevice/{accessDeviceId}/port/{portId}/qinq']
    update:
      x-livespec:
        id:
          parts: [svlan, cvlan]
          separator: +
        references:
          remoteAssociation: []
  - target: $.paths['/accessDevice/{accessDeviceId}/port/{portId}/stag']
    update:
      x-livespec:
        id:
          parts: [svlan]
        references:
          remoteAssociation: []
