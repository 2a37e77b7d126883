# Scenes whose light is held in light.json, by name. Add to them; never edit one.
solid: solid
solid, set: { effect: solid, color: { keyframes: [{ at: 0, value: teal }, { at: 1s, value: '#f808' }], pingPong: true } }
gradient: gradient
gradient, set: { effect: gradient, colors: [red, blue, white], shape: linear, angle: 30, offset: [{ at: 0, value: 0 }, { at: 2s, value: 1 }] }
gradient, radial: { effect: gradient, shape: radial }
breathe: breathe
breathe, set: { effect: breathe, color: orange, rise: 400ms, hold: 200ms, fall: 420ms, rest: 210ms, cycles: 2, from: hold, end: lit, handoff: snap, tolerance: 20% }
blink: blink
blink, set: { effect: blink, color: pink, on: 120ms, off: 330ms }
text: { effect: text, text: Hello 你好 }
text, standing: { effect: text, text: Hi }
text, set: { effect: text, text: "Wide\nwords", color: cyan, font: 3x5, scale: 1, align: left, valign: top, scroll: always, direction: up, speed: 9, loop: false, gap: 3, sampling: smooth }
text, sized: { effect: text, text: 好, font: ../../node_modules/@fontsource/fusion-pixel-12px-proportional-sc/files/fusion-pixel-12px-proportional-sc-latin-400-normal.woff2, size: 12, antialias: false, shrink: true }
text, paused: { effect: text, text: From end to end, pause: 400ms, speed: 30 }
text, typed: { effect: text, text: [{ icon: heart }, { text: typed, color: lime }], typewriter: 6 }
text, counting: { effect: text, text: [{ at: 0, value: 0 }, { at: 2s, value: 9.5 }], format: '0.0', font: 3x5 }
text, live: { effect: text, values: { who: nobody here }, text: { template: 'Hi {who}' }, restart: true, finishPass: true }
image: { effect: image, src: ../../assets/cat.gif }
image, set: { effect: image, src: ../../assets/cat.gif, fit: cover, crop: [2, 0, 12, 12], enhance: false, color: orange, invert: true, plays: 1, region: [1, 1, 13, 7] }
video: { effect: video, src: ../stored/clip.mkv }
video, set: { effect: video, src: ../stored/clip.mkv, fit: fill, crop: [0, 0, 8, 8], enhance: false, plays: 2, from: 300ms }
sprite: { effect: sprite, art: "#+-\n.#.\n\n-+#\n#.#" }
sprite, posed:
  effect: sprite
  art: "rgb\n.#.\nb.r"
  palette: { r: red, g: lime, b: blue }
  position: { keyframes: [{ at: 0, value: [0, 0] }, { at: 1s, value: [11, 7], easing: backOut }], pingPong: true }
  scale: [2, 1]
  rotation: [{ at: 0, value: 0 }, { at: 3s, value: 200 }]
  anchor: [0, 1]
  sampling: smooth
sprite, sheet: { effect: sprite, src: ../stored/sheet.pgm, frameSize: [2, 2], spacing: 1, margin: 1, frames: [1, 0, 0], frameTime: 300ms, plays: 2, fit: auto, crop: [0, 0, 2, 2], enhance: false, color: yellow, invert: true }
sprite, tagged: { effect: sprite, src: ../fixtures/sheets/tag-pingpong.json, tag: go }
icon: { effect: icon, icon: partlyCloudy }
icon, set: { effect: icon, icon: heart, color: violet, scale: 2, enhance: false }
message: { effect: message, text: Doorbell, icon: bell }
message, set: { effect: message, text: Hi, color: red, enhance: false }
message, icon: { effect: message, icon: mail, color: blue }
message, colour: { effect: message, color: orange }
shapes: { effect: shapes, shapes: [{ circle: [4, 4, 3] }, { rect: [10, 1, 5, 4] }, { line: [0, 11, 15, 8] }] }
shapes, set:
  effect: shapes
  sampling: smooth
  shapes:
    - { circle: [{ at: 0, value: [2, 2, 1] }, { at: 2s, value: [9, 6, 5] }], fill: false, thickness: 2, color: red }
    - { polygon: [[6, 10], [11, 6], [15, 10]], color: '#0f08' }
plasma: plasma
plasma, set: { effect: plasma, colors: [black, red, white], size: 9 }
noise: noise
noise, set: { effect: noise, colors: [navy, white], size: 5, seed: 7 }
rainbow: rainbow
rainbow, set: { effect: rainbow, period: 1s, bands: 2, angle: 100 }
rainbow, one hue: { effect: rainbow, bands: 0 }
fire: fire
fire, set: { effect: fire, colors: [black, blue, white], height: 0.95, seed: 3 }
rain: rain
rain, set: { effect: rain, color: lime, density: 0.9, tail: 3, seed: 4 }
twinkle: twinkle
twinkle, set: { effect: twinkle, colors: [red, white], density: 0.6, period: 700ms, seed: 5 }
comet: comet
comet, set: { effect: comet, color: cyan, path: orbit, period: 1.1s, tail: 0.5 }
comet, line: { effect: comet, path: line }
ripple: ripple
ripple, set: { effect: ripple, color: red, interval: 500ms, center: [3, 4], seed: 2 }
life: life
life, set: { effect: life, color: yellow, interval: 90ms, generations: 11, density: 0.5, seed: 6 }
meter: meter
meter, set: { effect: meter, value: [{ at: 0, value: 10 }, { at: 2s, value: 30 }], min: 10, max: 30, direction: up, colors: [blue, white], background: '#111' }
sparkline: { effect: sparkline, values: [2, 3, 5, 4, 7, 9, 1] }
sparkline, set: { effect: sparkline, values: [2, 3, 5, 4, 7, 9, 1], min: 0, max: 8, style: bars, color: orange }
bars: { effect: bars, values: [{ at: 0, value: [1, 0.8, 0.2, 0.5] }, { at: 500ms, value: [0.1, 0.3, 0.9, 0.2] }] }
bars, set: { effect: bars, values: [{ at: 0, value: [9, 8, 2] }, { at: 500ms, value: [2, 3, 9] }], min: 1, max: 10, colors: [blue, red], gap: 2, peaks: true, peakColor: lime, hold: 200ms, fall: 2s }
clock: clock
clock, set: { effect: clock, color: red, format: 12h, ampm: true, blink: false, timeZone: UTC, from: '21:59:59' }
clock, pattern: { effect: clock, format: 'ddd D MMM', font: 3x5, locale: de, from: '2026-12-24 18:00' }
countdown: { effect: countdown, from: 62s }
countdown, set: { effect: countdown, from: 1s, format: ss, done: Go, hold: 1.5s, color: lime, font: 5x7 }
countdown, to a time: { effect: countdown, to: '09:43' }

layer, blends:
  layers:
    - rainbow
    - { effect: solid, color: '#468', blend: add, region: [0, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: subtract, region: [2, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: multiply, region: [4, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: screen, region: [6, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: overlay, region: [8, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: lighten, region: [10, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: darken, region: [12, 0, 2, 12] }
    - { effect: solid, color: '#468', blend: difference, region: [14, 0, 2, 12] }
layer, timing:
  stagger: 150ms
  labels: { late: 1s }
  layers:
    - { effect: plasma, duration: 700ms, repeat: 3, pingPong: true, speed: 2, fadeIn: 300ms, fadeOut: 400ms, fadeEasing: quadIn, opacity: 0.8 }
    - { effect: fire, start: late+100ms, duration: 1s, mask: { effect: icon, icon: heart }, transform: { rotation: 20, scale: 1.5 } }
sequence, transitions:
  stillDuration: 600ms
  wrapAround: true
  transition: { type: crossfade, duration: 200ms }
  sequence:
    - { effect: icon, icon: sun }
    - { effect: gradient, transition: { type: wipe, duration: 200ms, direction: down } }
    - { effect: icon, icon: moon, transition: { type: push, duration: 200ms, easing: easeOut } }
    - { effect: gradient, shape: radial, transition: { type: dissolve, duration: 200ms } }
    - { effect: text, text: OK, transition: { type: iris, duration: 200ms } }
    - { layers: [twinkle, { effect: text, text: Hi, loop: false, speed: 60 }] }
row, nested:
  column:
    - { row: [{ effect: icon, icon: arrowUp }, { effect: text, text: Up and away }] }
    - { row: [meter, { effect: sprite, art: "##\n##" }, rainbow], gap: 0, sizes: [auto, auto, 3] }
text, entering: { effect: text, text: Hi!, enter: true }
text, entering as set: { effect: text, text: [{ icon: heart }, { text: 好, color: lime }], enter: { from: [0, -4], stagger: 300ms, duration: 900ms, easing: spring, fade: true }, sampling: smooth }
text, entering as it scrolls: { effect: text, text: Hello there, enter: { from: top, easing: 'spring(0.4, 1)' } }
text, rolling: { effect: text, text: [{ at: 0, value: 7 }, { at: 2s, value: 12 }], format: '0', roll: true }
clock, rolling: { effect: clock, from: '09:59:59', roll: true }
countdown, rolling: { effect: countdown, from: 2s, done: GO, roll: { duration: 500ms, direction: down, easing: backOut } }
particles: particles
particles, starfield: { effect: particles, preset: starfield }
particles, snow: { effect: particles, preset: snow }
particles, confetti: { effect: particles, preset: confetti }
particles, set: { effect: particles, preset: confetti, count: [{ at: 0, value: 30 }, { at: 3s, value: 8 }], colors: ocean, size: 1.5, lifetime: 1.2s, origin: [8, 6], gravity: 0.6, wind: 0.2, seed: 3 }
particles, gathering: { effect: particles, gather: { effect: icon, icon: heart }, colors: [white, gold] }
particles, bursting: { effect: particles, preset: snow, burst: { effect: text, text: Hi, color: orange } }
twinkle, named palette: { effect: twinkle, colors: lava }
named palettes:
  column:
    - { effect: gradient, colors: lava }
    - { effect: gradient, colors: ember }
    - { effect: gradient, colors: ocean }
    - { effect: gradient, colors: ice }
    - { effect: gradient, colors: forest }
    - { effect: gradient, colors: aurora }
    - { effect: gradient, colors: sunset }
    - { effect: gradient, colors: neon }
    - { effect: gradient, colors: candy }
    - { effect: gradient, colors: gold }
    - { effect: gradient, colors: rainbow }
  gap: 0
  sizes: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
