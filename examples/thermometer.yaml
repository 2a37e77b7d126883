# Follows values: while sleep 1; do echo "load=0.$RANDOM"; done | ledloom play examples/thermometer.yaml --values -
values: { temp: 21.5, load: 0.4 }
layers:
  - { effect: text, text: { template: '{temp:0}°' }, region: [0, 0, 16, 10] }
  - { effect: meter, value: { live: load, glide: 500ms }, region: [0, 11, 16, 1] }
