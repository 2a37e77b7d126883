# A scene of format version 1, with the keys by which values choose and drive. Never edit it.
version: 1
values: { mood: calm, temp: 21, alarm: true, level: 60 }
layers:
  - choose: { live: mood }
    transition: wipe
    cases: { calm: { effect: rain }, 5: { effect: fire, transition: iris }, else: solid }
  - { effect: icon, region: [0, 0, 8, 8], icon: { live: temp, pick: { 20: sun, else: snow } }, color: { live: temp, map: { 0: blue, 30: red }, glide: 1s } }
  - { effect: blink, region: [8, 0, 2, 2], when: alarm, fadeIn: 500ms, fadeOut: 500ms }
  - { effect: solid, region: [10, 0, 2, 2], when: { live: temp, above: 20, below: 30 } }
  - { effect: solid, region: [12, 0, 2, 2], when: { live: mood, is: angry } }
  - { effect: plasma, region: [0, 8, 8, 4], playhead: { live: level, map: { 0: 0s, 100: 5s } } }
  - { effect: plasma, region: [8, 8, 8, 4], playhead: [{ at: 0, value: 3s }, { at: 2s, value: 0s }] }
