# An odometer whose digits roll over to 1000, shaded like drums.
#   ledloom preview examples/odometer.yaml --display examples/rgb-wall.yaml
effect: gradient
colors: ['#520', '#b60', '#ffd', '#b60', '#520']
angle: 90
mask:
  effect: text
  text: { keyframes: [{ at: 0, value: 996 }, { at: 9s, value: 1005 }], repeat: forever }
  format: '0000'
  font: 3x5
  scale: 4
  shrink: true
  roll: { duration: 450ms }
