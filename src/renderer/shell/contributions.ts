import { createContext, useContext } from 'react';
import type { Extension } from './extension';

export type Contributions = Required<Extension>;

export function gather(extensions: readonly Extension[]): Contributions {
  const sorted = <Part extends { order: number }>(pick: (from: Extension) => Part[] | undefined): Part[] =>
    extensions.flatMap((extension) => pick(extension) ?? []).sort((a, b) => a.order - b.order);
  return {
    screens: sorted((from) => from.screens),
    headerWidgets: sorted((from) => from.headerWidgets),
    banners: sorted((from) => from.banners),
    overlays: sorted((from) => from.overlays),
    deskPanels: sorted((from) => from.deskPanels),
    ticketTabs: sorted((from) => from.ticketTabs),
    rowMarks: sorted((from) => from.rowMarks),
    sheetTools: sorted((from) => from.sheetTools),
    settingsSections: sorted((from) => from.settingsSections),
    commands: extensions.flatMap((extension) => extension.commands ?? []),
  };
}

export const ContributionsContext = createContext<Contributions>(gather([]));

export function useContributions(): Contributions {
  return useContext(ContributionsContext);
}
