# A scene of format version 1, with the keys for text, pictures, layout and live values. Never edit it.
version: 1
values: { temp: 21.46, load: 0.5, levels: [1, 3, 2, 4] }
stillDuration: 1s
wrapAround: true
sequence:
  - { effect: text, duration: 1s, text: { template: '{temp:0.0}' }, shrink: true, antialias: false }
  - { effect: meter, duration: 1s, value: { live: load, glide: 500ms, easing: linear } }
  - { effect: text, duration: 1s, text: 7, format: '00', font: 3x4 }
  - { effect: text, duration: 1s, text: [{ icon: heart }, { text: 0.5, format: '0.0', color: grey }], pause: 2s, finishPass: true }
  - { effect: text, duration: 1s, text: Hi there, font: 3x5, typewriter: 4 }
  - { effect: image, duration: 1s, src: sheet.pgm, fit: auto, invert: true, color: white }
  - { effect: sprite, duration: 1s, src: sheet.pgm, frameSize: [2, 2], spacing: 1, margin: 1, frameTime: 400ms, fit: auto, color: grey, invert: false }
  - { effect: message, duration: 1s, icon: bell, text: '3', color: white }
  - { effect: bars, duration: 1s, values: { live: levels }, min: 0, max: 4, colors: [white, white], gap: 1, peaks: true, peakColor: grey, hold: 1s, fall: 2s }
  - { effect: clock, duration: 1s, from: '2026-12-24 18:00', format: ddd, locale: de, font: 3x5 }
  - { effect: clock, duration: 1s, from: '18:00', ampm: true }
  - { effect: countdown, duration: 1s, from: 9s, format: ss, done: Go, hold: 1s, color: white, font: 5x7 }
  - { effect: countdown, duration: 1s, to: '2000-01-01 00:00', done: Go }
  - duration: 1s
    gap: 2
    sizes: [8, auto]
    row:
      - { effect: icon, icon: arrowUp, color: white, scale: 1 }
      - { column: [solid, { effect: solid, color: grey }], gap: 1, sizes: [2, auto] }
  - duration: 1s
    layers:
      - { effect: solid, region: [0, 0, 2, 2] }
      - { effect: stream, listen: 'sacn://127.0.0.1:5568/2', allow: [127.0.0.1], width: 8, height: 4, serpentine: true, channels: 4, levels: linear, offset: 3, channelsPerUniverse: 512, timeout: 1s, multicast: false }
