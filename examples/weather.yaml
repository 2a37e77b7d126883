# A weather page for 32x12, whose icon and colour follow values.
#   ledloom preview examples/weather.yaml --display examples/rgb-wall.yaml
values: { sky: sunny, temp: 21 }
layers:
  - row:
      - effect: icon
        icon: { live: sky, pick: { sunny: sun, cloudy: cloud, rainy: rain, snowy: snow, else: question } }
      - effect: text
        text: { template: '{temp:0}°' }
        color: { live: temp, map: { -5: royalblue, 10: turquoise, 20: gold, 32: red }, glide: 600ms }
    region: [0, 1, 32, 9]
  - {
      effect: blink,
      color: red,
      region: [0, 11, 32, 1],
      when: { live: temp, above: 30 },
      fadeIn: 300ms,
      fadeOut: 300ms,
    }
