import type * as Rx from 'rxjs';
import { requireNow } from './require.js';

// All of RxJS takes longer to load than Node takes to start. These paths give the very classes that a user gets,
// and requiring them spares Node a scan for their exports.
const load = <Name extends keyof typeof Rx>(name: Name): (typeof Rx)[Name] =>
  (requireNow(`rxjs/internal/${name}`) as typeof Rx)[name];

export const BehaviorSubject = load('BehaviorSubject');
export type BehaviorSubject<T> = Rx.BehaviorSubject<T>;
export const Observable = load('Observable');
export type Observable<T> = Rx.Observable<T>;
export const Subject = load('Subject');
export type Subject<T> = Rx.Subject<T>;
export const Subscription = load('Subscription');
export type Subscription = Rx.Subscription;
