# Sparks gather into a logo, which rests and then bursts.
#   ledloom preview examples/logo-reveal.yaml --display examples/rgb-wall.yaml
repeat: forever
sequence:
  - effect: particles
    preset: starfield
    colors: ice
    duration: 3.5s
    gather: &logo
      effect: gradient
      colors: ['#ff8', '#fb3', '#f5a']
      angle: 90
      mask: { effect: text, text: LED, scale: 3, shrink: true }
  - { effect: particles, burst: *logo, lifetime: 1.5s }
