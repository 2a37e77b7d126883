/** Other names of built-in icons. With these, each of Home Assistant's weather conditions names an icon. */
export const ICON_ALIASES: Readonly<Record<string, string>> = {
  'clear-night': 'moon',
  cloudy: 'cloud',
  exceptional: 'warning',
  lightning: 'storm',
  'lightning-rainy': 'rainstorm',
  // Letter case matters only to a schema.
  partlycloudy: 'partlyCloudy',
  rainy: 'rain',
  snowy: 'snow',
  'snowy-rainy': 'sleet',
  sunny: 'sun',
  windy: 'wind',
  'windy-variant': 'wind',
};
