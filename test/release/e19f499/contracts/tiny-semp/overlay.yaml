overlay: 1.0.0
info: { title: The keys of the semp dialect, version: "1" }
actions:
  - target: $.paths['/sites']
    update:
      x-livespec: { builtIn: [main], accessScope: site }
  - target: $.paths['/sites/{siteName}/lines']
    update:
      x-livespec: { holdsParent: true, uses: { spareName: "/sites/{siteName}/lines" } }
