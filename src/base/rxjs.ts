import type * as Rx from 'rxjs';
import { lazily } from './lazily.js';
import { requireNow } from './require.js';

// All of RxJS takes longer to load than Node takes to start. These paths give the very classes and functions that a
// user gets, and requiring them spares Node a scan for their exports.
const load = <Name extends keyof typeof Rx>(name: Name, folder = ''): (typeof Rx)[Name] =>
  (requireNow(`rxjs/internal/${folder}${name}`) as typeof Rx)[name];

export const BehaviorSubject = load('BehaviorSubject');
export type BehaviorSubject<T> = Rx.BehaviorSubject<T>;
export const Observable = load('Observable');
export type Observable<T> = Rx.Observable<T>;
export const Subject = load('Subject');
export type Subject<T> = Rx.Subject<T>;
export const Subscription = load('Subscription');
export type Subscription = Rx.Subscription;

/** A function that is loaded when it is first called. */
function deferred<Name extends keyof typeof Rx>(name: Name, folder: string): (typeof Rx)[Name] {
  const real = lazily(() => load(name, folder) as (...input: unknown[]) => unknown);
  return ((...input: unknown[]) => real()(...input)) as (typeof Rx)[Name];
}

export const defer = deferred('defer', 'observable/');
export const of = deferred('of', 'observable/');
export const timer = deferred('timer', 'observable/');
export const concatMap = deferred('concatMap', 'operators/');
export const first = deferred('first', 'operators/');
export const repeat = deferred('repeat', 'operators/');
export const switchMap = deferred('switchMap', 'operators/');
export const throttle = deferred('throttle', 'operators/');

export const NEVER = new Observable<never>();
