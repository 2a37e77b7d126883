# Fireworks over a night sky, for a display of any size.
#   ledloom preview examples/fireworks.yaml --display examples/rgb-wall.yaml
layers:
  - { effect: twinkle, colors: ice, density: 0.05, period: 3s, opacity: 0.45 }
  - effect: particles
    preset: fireworks
    lifetime: 2s
    gravity: 0.22
