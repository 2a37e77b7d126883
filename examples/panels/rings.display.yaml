# Two concentric rings of RGB LEDs. The outer one is shared between two chips. Places are in mm.
tiles:
  - chip: tm2673
    lights:
      - { name: inner, leds: 0..47, order: rgb, arc: { center: [0, 0], radius: 22 } }
      - { name: outer, leds: 48..83, order: rgb, arc: { center: [0, 0], radius: 33, from: 0, to: 165 } }
  - chip: tm2677
    lights:
      - { name: outer, leds: 0..35, order: rgb, arc: { center: [0, 0], radius: 33, from: 180, to: 345 } }
