export { act, useAction, useQuery, useSetting, type Action, type Outcome, type Query } from './actions';
export { useCarried } from './carried';
export { call, peek, useReadOnly, useStale, useTopic, useTopicState, useTopicValue } from './core';
export type { Command, Extension, InstrumentProps, Needing } from './extension';
export { useInstrument, useInstruments } from './instruments';
export { Intention } from './intention';
export { useLogin } from './person';
export { SettingForm } from './SettingForm';
export * from './state';
