# A flight through the stars and a faint nebula, with a jump to light speed every 8 seconds.
#   ledloom preview examples/starfield.yaml --display examples/rgb-wall.yaml
layers:
  - { effect: noise, colors: [black, '#104', '#50a'], opacity: 0.4, speed: 0.4 }
  - { effect: particles, preset: starfield, lifetime: 3.5s, filters: [{ trails: 250ms }] }
  - effect: particles
    preset: starfield
    colors: ice
    lifetime: 800ms
    seed: 2
    filters: [{ trails: 200ms }]
    opacity: { keyframes: [{ at: 2s, value: 0 }, { at: 4s, value: 1 }], pingPong: true }
