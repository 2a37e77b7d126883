import { InputError } from '../../base/errors.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { Receiver } from './receiver.js';
import type { StreamOptions, StreamStage } from './stream-options.js';

/** Listens for DDP or sACN, and gives the clip that draws the newest picture, or nothing while nobody sends. */
export async function loadStream(
  options: StreamOptions,
  stage: StreamStage,
): Promise<{ draw(frame: Framebuffer): void; nextChange(): number }> {
  const { listen, multicast } = options;
  if (multicast && (listen.protocol !== 'sacn' || listen.host !== '0.0.0.0'))
    throw new InputError(
      'Multicast reaches only sACN that listens on every interface. Write sacn://0.0.0.0, or remove multicast.',
    );
  const onChange = stage.liveInput();
  const receiver = new Receiver(options, stage, () => onChange?.());
  if (onChange) await receiver.open();
  else
    stage.warn(
      `Nothing listens at ${listen.href} in virtual time, so the stream is empty. Use play or preview to see it.`,
    );
  return { draw: (frame) => receiver.draw(frame), nextChange: () => Infinity };
}
