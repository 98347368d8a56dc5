overlay: 1.0.0
info: { title: What the garden's document cannot say, version: "1" }
actions:
  - target: $.paths['/nurseries']
    update:
      x-livespec: { id: { field: code }, envelope: { item: result.row, list: result.rows } }
  - target: $.paths['/beds/{bedId}/plants']
    update:
      x-livespec: { references: { source: [/nurseries] }, foreignKeys: { nurseryCode: /nurseries } }
  - target: $.paths['/plots/{id}']
    update:
      x-livespec: { id: { parts: [row, column], separator: "~" } }
  - target: $.paths['/sensors/{id}']
    update:
      x-livespec: { id: { syntax: ip } }
  - target: $.paths['/labels/{id}']
    update:
      x-livespec: { id: { syntax: percent-encoded } }
  - target: $.paths['/surveys/{id}']
    update:
      x-livespec: { stateful: false }
  - target: $.paths['/guide/{topic}'].get.parameters[0]
    update: { x-livespec-style: pointer }
  - target: $.paths['/guide/{topic}'].get.responses['200'].content['application/json'].schema.anyOf[1]
    update: { x-livespec-when-header: x-brief }
