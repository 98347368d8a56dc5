# What the release's mock was sent before its state was stored, and the paths whose answers were stored with it.
# Each scenario deletes a fixture, which must not come back.
garden:
  contract: contracts/garden
  writes:
    - [POST, /beds, { name: "Wést, + <end> ", gateCode: "77", size: { width: 2 } }]
    - [POST, /beds/4/plants, { name: Sweet pea, tags: [b, a, a], source: /nurseries/ash, nurseryCode: ash }]
    - [PUT, /plots/b~7, { use: compost }]
    - [PUT, /sensors/192.0.2.0%2F24, { use: moisture }]
    - [PUT, /labels/a%2Fb, { use: sign }]
    - [PUT, /settings/lights, { level: 3, zones: [{ name: path }] }]
    - [POST, /clubs, { handle: growers }]
    - [PUT, /clubs/1/huts/green, { use: tools }]
    - [DELETE, /beds/1/plants/rose]
    # LDIF has no `_dangling`, so the release cannot load its own export of a key that names no record.
    - [PATCH, /beds/1/plants/kale, [{ op: replace, path: /nurseryCode, value: elm }]]
  reads:
    [
      /beds,
      /beds/1/plants,
      /beds/4/plants/sweet-pea,
      /nurseries,
      /nurseries/elm,
      /plots/b~7,
      /sensors/192.0.2.0%2F24,
      /labels/a%2Fb,
      /settings/gate,
      /settings/lights,
      /clubs,
    ]
  laterWrite: [POST, /beds/2/plants, { name: Chard, tags: [leaf] }]
subman:
  contract: subman
  writes:
    - [POST, /realm, { id: new.example.org }]
    - [
        POST,
        /realm/new.example.org/subscriber,
        { id: 7+voice, serviceStatus: enabled, statusReason: "", subscriberGroup: [/group/residential] },
      ]
    - [DELETE, /realm/example.org/subscriber/1003+fixedLine]
  reads:
    [
      /realm,
      /realm/example.org/subscriber,
      /realm/new.example.org/subscriber/7+voice,
      /group,
      /client,
      /client/192.0.2.1/port/1%2F2%2F3/qinq,
    ]
  laterWrite: [POST, /realm/new.example.org/subscriber, { id: 8+voice, serviceStatus: disabled }]
semp:
  contract: semp
  writes:
    - [POST, /config/msgVpns/shop/queues, { queueName: a/b, maxRedeliveryCount: 2 }]
    - [DELETE, /config/msgVpns/shop/queues/orders/subscriptions/orders%2F%2A%2Fcancelled]
  reads:
    [
      /config/msgVpns/shop/queues/a%2Fb,
      /config/msgVpns/shop/queues/orders/subscriptions,
      /config/msgVpns/shop/clientUsernames/checkout,
      "/config/msgVpns/shop/bridges/warehouse,auto/remoteMsgVpns",
      /monitor/msgVpns/default/queues/jobs/msgs/41,
    ]
  laterWrite: [POST, /config/msgVpns/shop/queues, { queueName: later }]
ditto:
  contract: ditto
  writes:
    - [
        PUT,
        "/things/org.example:new-1",
        { attributes: { empty: {}, none: null }, features: { lamp: { properties: { lit: true } } } },
      ]
    - [PUT, "/things/org.example.plant:fan-1/attributes/site", roof]
    - [DELETE, "/things/org.example.plant:fan-2"]
  reads:
    [
      "/things/org.example:new-1",
      "/things/org.example.plant:fan-1",
      "/things/org.example.plant:fan-1?fields=_revision",
      "/things/org.example.plant:boiler-1",
      /search/things/count,
    ]
  laterWrite: [PUT, "/things/org.example:new-1/attributes/later", 1]
