// How a feature adds to the terminal. Lists are sorted by `order`; every component gets an error boundary.
import type { ComponentType } from 'react';
import type { Unsupported } from '../../shared/protocol/unsupported';
import type { PermissionsView } from '../../shared/trading/orders/api';
import type { FirmRole } from '../../shared/audit/firm-log/people';

export interface Needing {
  /** Hidden while the link cannot carry this. */
  needs?: keyof Unsupported;
}

interface Part<Props = object> {
  /** Unique among its kind. */
  id: string;
  order: number;
  component: ComponentType<Props>;
}

interface Titled<Props = object> extends Part<Props>, Needing {
  title: string;
  /** Shown after the title, for a count of what waits. It stays mounted while the part is hidden. */
  badge?: ComponentType;
}

/** A tab of the window, mounted only while it is shown. */
export interface Screen extends Titled {
  /** It also works in an offline review of the records: always, or while a replay gives it a desk. */
  review?: boolean | 'inReplay';
  /** The window opens on it in a review of the records, and for a compliance officer who does not trade. */
  officersFirst?: boolean;
  /** Shown only to a login of the firm's database that has one of these. */
  roles?: readonly FirmRole[];
}

export interface DeskPanel extends Titled {
  /** A tab beside the monitor, or beside the fills. */
  area: 'side' | 'bottom';
  /** At the right of the tabs, while this one is shown. */
  tools?: ComponentType;
}

export interface InstrumentProps {
  isin: string;
}

export interface TicketTab extends Titled<InstrumentProps> {
  /** Hides the tab from a role that may not use it on the selected instrument. */
  shown?(permissions: PermissionsView): boolean;
}

export interface SettingsSection extends Titled {
  review?: boolean;
}

export interface Command extends Needing {
  id: string;
  title: string;
  /** Its heading in the palette and on the page of shortcuts. */
  group?: string;
  /** Such as `alt+a` or `f9`. It also works inside a field, unless it has no modifier and is no F key. */
  hotkey?: string;
  /** Shown like a hotkey, for a key that one part of the screen handles itself. */
  localKey?: string;
  /** The hotkey works only on this screen. */
  screen?: string;
  /** It sends or records something, so the palette runs it only when it is named or picked. */
  acts?: boolean;
  run(): unknown;
}

export interface Extension {
  screens?: Screen[];
  /** In the header, left of the pull button. Space is short. */
  headerWidgets?: Part[];
  /** Across the window, under the header. Render null when there is nothing to say. */
  banners?: Part[];
  /** Always mounted: dialogs, sounds, notifications. */
  overlays?: Part[];
  deskPanels?: DeskPanel[];
  /** Beside Quote and Order, for the selected instrument. */
  ticketTabs?: TicketTab[];
  /** A small mark after the instrument's name in the sheet. */
  rowMarks?: Part<InstrumentProps>[];
  /** In the sheet's toolbar. */
  sheetTools?: Part[];
  settingsSections?: SettingsSection[];
  commands?: Command[];
}
