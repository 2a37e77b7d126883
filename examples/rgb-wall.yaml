# yaml-language-server: $schema=../schema/display.json
# 32x12 RGB pixels from six chips. Without a bus they are emulated; add --bus 1 for real ones.
tiles:
  - { chip: tm2673, address: 0x50, x: 0, y: 0, rgb: &rgb { by: rows, order: rgb } }
  - { chip: tm2673, address: 0x51, x: 0, y: 4, rgb: *rgb }
  - { chip: tm2673, address: 0x52, x: 0, y: 8, rgb: *rgb }
  - { chip: tm2673, address: 0x53, x: 16, y: 0, rgb: *rgb }
  - { chip: tm2673, address: 0x54, x: 16, y: 4, rgb: *rgb }
  - { chip: tm2673, address: 0x55, x: 16, y: 8, rgb: *rgb }
