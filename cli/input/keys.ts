import { type Key, emitKeypressEvents } from 'node:readline';
import type { Subject } from 'rxjs';
import { Observable } from '../../src/base/rxjs.js';

const BROWSER_NAMES: Readonly<Record<string, string | undefined>> = {
  up: 'ArrowUp',
  down: 'ArrowDown',
  left: 'ArrowLeft',
  right: 'ArrowRight',
  return: 'Enter',
  enter: 'Enter',
  escape: 'Escape',
  backspace: 'Backspace',
  tab: 'Tab',
};

/** The keys in `pressed$`. While a scene listens to them, those of standard input go there too. */
export function keysWithTerminal(pressed$: Subject<string>): Observable<string> {
  const onKey = (character: string | undefined, { name = '', ctrl }: Key): void => {
    // A raw terminal no longer does this itself.
    if (ctrl && name === 'c') return void process.kill(process.pid, 'SIGINT');
    const key = BROWSER_NAMES[name] ?? (ctrl ? undefined : character);
    if (key) pressed$.next(key);
  };
  const listen = (isOn: boolean): void => {
    const { stdin } = process;
    if (stdin.isTTY) stdin.setRawMode(isOn);
    if (isOn) emitKeypressEvents(stdin.on('keypress', onKey).resume());
    else stdin.off('keypress', onKey).pause();
  };
  return new Observable((subscriber) => {
    if (!pressed$.observed) listen(true);
    const subscription = pressed$.subscribe(subscriber);
    return () => {
      subscription.unsubscribe();
      if (!pressed$.observed) listen(false);
    };
  });
}
