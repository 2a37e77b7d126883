# Clouds and a comet, through six mirrors.
layers:
  - { effect: noise, speed: 2, colors: [black, white], filters: [{ palette: aurora }] }
  - { effect: comet, period: 5s, tail: 0.1, color: hotpink, blend: add }
filters: [{ mirror: 6 }]
