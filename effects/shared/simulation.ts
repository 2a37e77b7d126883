import { InputError, type Size, random } from '../../src/index.js';

/** What a game or a simulation is told at each step. */
export interface Tick<Event = unknown> extends Size {
  /** The ms that have been played by the end of this step. */
  readonly time: number;
  /** The length of a step in ms. */
  readonly interval: number;
  /** What the input has emitted since the step before, oldest first. */
  readonly events: readonly Event[];
  /** A number from 0 up to 1. Unlike `Math.random`, it gives the same ones when a step is played again. */
  readonly random: () => number;
}

interface Rules<State, Event> {
  readonly init?: (tick: Tick<never>) => State;
  readonly update?: (state: State, tick: Tick<Event>) => State | void;
  readonly interval: number;
  readonly seed: number;
}

/**
 * A state that moves in fixed steps. It goes back by playing again from the start, and keeps no copies: a copy
 * would lose the classes, functions and identities in a user's state.
 */
export class Simulation<State, Event> {
  state: State;
  private played = 0;
  /** The step last asked for. It parts from `played` when the clock goes back on a live game. */
  private asked = 0;
  private events: Event[] = [];
  private isLive = false;

  constructor(
    private readonly rules: Rules<State, Event>,
    private readonly size: Size,
  ) {
    this.state = this.firstState();
  }

  get time(): number {
    return this.played * this.rules.interval;
  }

  /** How many events wait for the next step. */
  get backlog(): number {
    return this.events.length;
  }

  hear(event: Event): void {
    this.events.push(event);
    this.isLive = true;
  }

  goTo(step: number): void {
    if (step < this.asked && !this.isLive) {
      this.played = this.asked = 0;
      this.state = this.firstState();
    }
    // Events are not recorded, so a game that has had one cannot be played again. It goes on from where it is.
    this.asked = Math.min(this.asked, step);
    for (; this.asked < step; this.asked++) this.advance();
  }

  private firstState(): State {
    return this.rules.init?.(this.tick([])) as State;
  }

  private advance(): void {
    this.played++;
    const next = this.rules.update?.(this.state, this.tick(this.events.splice(0)));
    if (next === undefined) return;
    if (this.state instanceof Object && typeof next !== 'object') {
      throw new InputError(
        `The update of canvas returned a ${typeof next}, where the state is an object. Return the next state, or nothing.`,
      );
    }
    this.state = next;
  }

  private tick<Heard>(events: readonly Heard[]): Tick<Heard> {
    const { played, time, size, rules } = this;
    let draws = 0;
    return {
      width: size.width,
      height: size.height,
      time,
      interval: rules.interval,
      events,
      random: () => random(rules.seed, played, draws++),
    };
  }
}
