# A scene of format version 1, with the keys for particles, named palettes and moving letters. Never edit it.
version: 1
sequence:
  - { effect: particles, preset: snow, count: 12, colors: ice, size: 1, wind: 0.2, seed: 3, duration: 1.5s }
  - { effect: particles, preset: fireworks, origin: [8, 4], gravity: 0.3, lifetime: 1s, duration: 1.5s }
  - { effect: particles, gather: { effect: icon, icon: heart }, lifetime: 1s }
  - { effect: particles, burst: { effect: icon, icon: pouring }, lifetime: 1s }
  - effect: text
    text: Hi
    enter: { from: top, stagger: 150ms, duration: 400ms, easing: spring, fade: true }
  - effect: text
    text: [{ at: 0, value: 8 }, { at: 1.5s, value: 11 }]
    format: '0'
    roll: { direction: down, duration: 300ms, easing: linear }
  - { effect: fire, colors: ember, duration: 1s }
  - { effect: message, icon: sheet.pgm, duration: 1s }
