# Drifting clouds, cut into bands of colour and seen through six mirrors.
effect: noise
colors: [black, white]
speed: 1.5
filters:
  - palette: ['#f08', black, '#30f', black, '#0ff', black, '#f08', '#fb0', black]
  - mirror: 6
