/beds/1/plants:
  - { slug: leek, name: Leek, tags: [winter, soup], edible: true, source: "https://old.example.org/v1/nurseries/oak" }
  - { slug: kale, name: Kale, tags: [winter], nurseryCode: gone, _dangling: [nurseryCode] }
  - { slug: rose, name: Rose, tags: [], edible: false, nurseryCode: elm }
/beds:
  - {
      id: 1,
      name: North,
      soil: clay,
      gateCode: 0123,
      createdAt: &then "2020-01-01T00:00:00Z",
      updatedAt: *then,
      lastModified: *then,
    }
  - { id: 2, name: South, soil: sand, note: "", size: { width: 1.5, length: 4 } }
  - { id: 3, name: East, soil: clay, note: null }
/nurseries:
  - { id: 10, code: ash, size: 1 }
  - { id: 11, code: elm, size: 2 }
  - { id: 12, code: oak, size: 1 }
/settings:
  - { _key: gate, locked: true }
ldif: |
  dn: cn=keeper,dc=example,dc=org
  objectClass: person
  cn: keeper
  sn: Keeper
  userPassword: trowel
