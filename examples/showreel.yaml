# yaml-language-server: $schema=../schema/scene.json
#   ledloom play examples/showreel.yaml --display examples/rgb-wall.yaml
transition: { type: crossfade, duration: 300ms }
sequence:
  - effect: particles
    preset: starfield
    colors: ice
    lifetime: 1.5s
    duration: 2.3s
    gather: &logo
      effect: gradient
      colors: ['#ff8', '#fb3', '#f5a']
      angle: 90
      mask: { effect: text, text: ledloom, scale: 2, shrink: true }
  - transition: cut
    duration: 3.4s
    layers:
      - { effect: particles, burst: *logo, lifetime: 1.2s }
      - { effect: particles, preset: fireworks, lifetime: 1.6s, start: 300ms }
  - effect: noise
    colors: [black, white]
    speed: 2
    filters: [{ palette: ['#f08', black, '#30f', black, '#0ff', black, '#f08', '#fb0', black] }, { mirror: 6 }]
    duration: 1.9s
    transition: { type: iris, duration: 500ms }
  - layers:
      - { effect: fire, opacity: 0.8 }
      - effect: text
        text: { keyframes: [{ at: 0, value: 98°C }, { at: 1.2s, value: 99°C }, { at: 1.9s, value: 100°C }] }
        color: '#aef'
        valign: top
        scale: 2
        shrink: true
        enter: { from: top, easing: spring }
        roll: true
    duration: 3s
    fadeOut: 400ms
    transition: { type: push, direction: up, duration: 400ms }
