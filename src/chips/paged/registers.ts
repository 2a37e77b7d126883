// The registers of TM2673, TM2677 and their twins.

export const INTERRUPT_MASK = 0xf0;
export const INTERRUPT_STATUS = 0xf1;

export const LED_CONTROL_PAGE = 0;
export const PWM_PAGE = 1;
export const BREATH_MODE_PAGE = 2;
export const FUNCTION_PAGE = 3;

// The LED control page
export const OPEN_FLAGS = 0x18;
export const SHORT_FLAGS = 0x30;

// The function page
export const CONFIGURATION = 0x00;
export const GLOBAL_CURRENT = 0x01;
export const BREATH_CONTROL = 0x02;
export const TIME_UPDATE = 0x0e;
export const PULL_UP = 0x0f;
export const PULL_DOWN = 0x10;

// The configuration register
export const SYNC = { master: 0x40, follower: 0x80 };
export const OSD = 0x04;
export const B_EN = 0x02;
export const SSD = 0x01;

export const ROWS = 12;
export const ROW_STRIDE = 16;
export const SWITCH_BYTES = 24;
