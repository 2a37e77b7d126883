# A display of format version 1, with the keys for boards, grids, regions and hosts. Never edit it.
version: 1
overload: prioritize
force: true
regions: { load: [0, 0, 4, 2], alarm: [15, 3] }
buses:
  - { bus: 3, wire: 1 }
tiles:
  - { chip: is31fl3733, bus: 1, pullDown: 68, grid: [2, 1] }
  - { chip: tm2677, y: 12, grid: { columns: 2, rows: 2, by: columns, serpentine: true, buses: [3, 4] } }
  - { chip: is31fl3731, x: 32, resistor: 20, deghost: false }
  - { chip: is31fl3741, x: 48, current: 5, resistor: 2.2, pull: 16, pwmRate: 3600 }
  - { chip: ht16k33, x: 32, y: 12, threshold: 0.4 }
  - { chip: tm1931, x: 32, y: 28, map: [{ x: 0, y: 0, name: wifi }] }
  - { board: adafruit-13x9-rgb, bus: 1, address: 0x31, y: 36, rotate: 180, order: bgr, whiteBalance: [1, 0.7, 0.6] }
  - { send: 'sacn://127.0.0.1:5569/7', x: 16, y: 36, width: 8, height: 4, color: false, levels: linear, offset: 3, channelsPerUniverse: 512, priority: 150, serpentine: true }
