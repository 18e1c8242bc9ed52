// This terminal's commands, from being recorded until the venue answers.
import { COMMAND_KINDS, type Command } from '../protocol/commands';
import type { Desk } from './desk';
import type { DeskEvent } from './events';

function isCommand(event: DeskEvent): event is DeskEvent & Command {
  return COMMAND_KINDS.has(event.kind);
}

function start(desk: Desk, command: DeskEvent & Command): void {
  desk.state.pending.set(command.requestId, { command, overdue: false });
  if (command.kind === 'pull') {
    desk.state.lastPull = { requestId: command.requestId, atUs: command.venueUs, confirmed: null };
  } else if ('isin' in command) {
    desk.touch(command.isin).rejection = null;
  }
}

function finish(desk: Desk, requestId: string, answer: DeskEvent): void {
  const command = desk.state.pending.get(requestId)?.command;
  if (!command) return;
  if (command.kind === 'pull') {
    // The quotes that a pull removes may name it too; only the count ends it.
    if (answer.kind === 'quote') return;
    const { lastPull } = desk.state;
    if (lastPull?.requestId === requestId) {
      desk.state.lastPull = answer.kind === 'pulled' ? { ...lastPull, confirmed: answer.count } : null;
    }
  } else if ('isin' in command) {
    const instrument = desk.touch(command.isin);
    const quoteId = 'quoteId' in command ? command.quoteId : null;
    if (answer.kind === 'orderDone') instrument.lastOrder = answer;
    if (answer.kind === 'rejected' || answer.kind === 'abandoned') {
      const by = answer.kind === 'rejected' ? 'venue' : 'terminal';
      instrument.rejection = { atUs: answer.venueUs, by, quoteId, reason: answer.reason };
    }
  }
  desk.state.pending.delete(requestId);
}

export function foldRequest(desk: Desk, event: DeskEvent): void {
  if (isCommand(event)) {
    start(desk, event);
  } else if (event.kind === 'refused' && event.isin) {
    const { venueUs: atUs, quoteId = null, reason } = event;
    desk.touch(event.isin).rejection = { atUs, by: 'terminal', quoteId, reason };
  } else if (event.kind === 'overdue') {
    const pending = desk.state.pending.get(event.requestId);
    if (pending) pending.overdue = true;
    if (pending && 'isin' in pending.command) desk.touch(pending.command.isin);
  } else if ('requestId' in event && event.requestId) {
    finish(desk, event.requestId, event);
  }
}
