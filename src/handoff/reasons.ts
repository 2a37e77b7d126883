/** Why a breath runs in software, and what to change. */
export const REASONS = {
  paused: 'Playback is paused.',
  asleep: 'The display is asleep.',
  fullFrames: 'Full frames are on. Turn them off.',
  mixedSync: 'Chips with different breath steps share a SYNC line, so their timing is unknown. Part them.',
  curve:
    "The output curve or the lowest duty bends it away from the chip's. Use the default gamma and minDuty.",
  speed: "At this speed its timing is not among the chip's steps. Play at speed 1.",
  dimmed:
    'Its LEDs are held below full duty, by white balance or by a brightness lower than the current reaches. ' +
    'Raise the brightness.',
  notAlone:
    'No LED of a breathing chip shows it alone, from dark to full. Use white or a pure RGB colour at full ' +
    'opacity with nothing over it, and dim with the brightness.',
  unsettled:
    'Its LEDs change within a cycle: a fade, an end, or a layer that moves over them. Give other layers a ' +
    'region that leaves them out.',
  noSaving: 'Handing it off would save no bus time.',
  power: 'At full it would pass the power limit. Raise the limit, or lower the brightness.',
  slots: "Breaths that save more have the chip's three slots. Make breaths equal, so that they share one.",
  outOfStep: 'Starting it would make another breath on the chip jump. Start them together.',
  interrupted: 'Live changes keep taking it back.',
  boundary: 'It is waiting for its next phase boundary.',
  ending: 'It is past its last fall.',
} as const;
