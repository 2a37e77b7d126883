# A display of format version 1. Every later release must open it, whole. Never edit it.
version: 1
brightness: 80%
gamma: cie1931
minDuty: 1
powerLimit: 900
refresh: 2s
buses:
  - { bus: 1, speed: 400000, gap: 60, maxWrite: 61 }
tiles:
  - { chip: tm2673, bus: 1, address: 0x50, x: 0, y: 0, sync: master, current: 20 }
  - { chip: tm2673, bus: 1, address: 0x51, x: 16, y: 0, rotate: 180, sync: follower }
  - { chip: tm2666, y: 12, rows: 6, rgb: { by: rows, order: grb }, whiteBalance: [1, 0.8, 0.7] }
  - { chip: tm1931, x: 16, y: 12, map: [[0, 0], { led: 5, x: 1, y: 1, color: red }] }
