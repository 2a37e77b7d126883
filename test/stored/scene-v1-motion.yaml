# A scene of format version 1, with the keys for filters, palettes and open motion. Never edit it.
version: 1
sequence:
  - effect: sprite
    art: '##'
    position:
      keyframes: [{ at: 0, value: [0, 0] }, { at: 600ms, value: [12, 3] }, { at: 1.4s, value: [3, 10] }]
      smooth: true
    filters: [{ trails: 300ms }, { mirror: x }, { glow: 1.5 }]
  - effect: sprite
    art: '#'
    position: { x: [{ at: 0, value: 0 }, { at: 1s, value: 12, easing: spring }], y: 4 }
  - { effect: plasma, duration: 1s, filters: [{ mirror: 6 }, { palette: [black, red, white] }, { scroll: [-8, 3] }] }
  - { effect: comet, duration: 1s, filters: [{ mirror: both }, { scroll: [{ at: 0, value: [0, 0] }, { at: 1s, value: [20, 0] }] }] }
