// What the preview's server and its page say to each other. Times are in ms.

export interface TrackInfo {
  readonly name: string;
  readonly depth: number;
  readonly start: number;
  readonly end: number;
  readonly muted: boolean;
  readonly solo: boolean;
}

/** All that changes only when someone acts. */
export interface StateMessage {
  readonly type: 'state';
  readonly title: string;
  readonly display: string;
  readonly width: number;
  readonly height: number;
  readonly paused: boolean;
  /** The stretch of the scene that the timeline covers and repeats. */
  readonly span: number;
  /** The time that a frame may take. */
  readonly budget: number;
  readonly tracks: readonly TrackInfo[];
  /** The empty string stands for the display that the command line named. */
  readonly chip: string;
  readonly chips: readonly string[];
  readonly speed: number;
  readonly speeds: readonly number[];
  /** With hardware following, the chip and the speed are not the page's to choose. */
  readonly hardware: boolean;
  readonly effect: string | undefined;
  readonly effects: readonly { readonly name: string; readonly about: string }[];
  readonly showsInput: boolean;
  readonly error: string | undefined;
  readonly notes: readonly string[];
}

export interface TransferInfo {
  readonly address: string;
  readonly direction: string;
  readonly bytes: string;
  readonly microseconds: number;
  /** The pixels whose registers it reached. */
  readonly pixels: readonly number[];
}

export interface FrameMessage {
  readonly type: 'frame';
  readonly time: number;
  /** Base64 of four bytes a pixel: the sRGB light, then 1 where there is an LED. */
  readonly leds: string;
  readonly breathing: readonly number[];
  readonly transfers: readonly TransferInfo[];
  /** The bus time of recent frames, oldest first. */
  readonly busTimes: readonly number[];
  readonly status: string;
}

export type Message = StateMessage | FrameMessage;

export type Command =
  | { readonly type: 'play' | 'pause' | 'input' }
  | { readonly type: 'step' | 'seek' | 'mute' | 'solo' | 'speed'; readonly value: number }
  | { readonly type: 'chip' | 'effect'; readonly value: string };

export const UPLOAD_LIMIT_IN_MEGABYTES = 20;
