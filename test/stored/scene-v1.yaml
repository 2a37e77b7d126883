# A scene of format version 1. Every later release must open it and show the same. Never edit it.
version: 1
define:
  - &tiny { effect: text, font: tiny.bdf }
labels: { late: 2s }
layers:
  - effect: breathe
    region: [0, 11, 16, 1]
    rise: 840ms
    hold: 420ms
    fall: 840ms
    rest: 420ms
  - sequence:
      - { <<: *tiny, text: Hi, duration: 1s }
      - { <<: *tiny, text: HiHiHiHi, speed: 10, transition: { type: push, duration: 200ms } }
    region: [0, 0, 16, 3]
  - effect: sprite
    art: |
      ##
      #.
    position:
      keyframes: [{ at: 0, value: [0, 4] }, { at: 1s, value: [10, 4], easing: quadIn }]
      pingPong: true
  - effect: solid
    color: '#fff'
    start: late+500ms
    duration: 3s
    fadeIn: 1s
    blend: add
    region: [12, 7, 4, 3]
    mask: { effect: shapes, shapes: [{ rect: [0, 0, 4, 3], fill: false }] }
    transform: { position: [-2, 0] }
