import type { NewIssueDraft } from '../../../../src/shared/compliance/rule-changes/drafts';

export const NEW_ISSUE: NewIssueDraft = {
  type: 'newIssue',
  class: 'RFG',
  isin: 'FI4000523238',
  description: 'RFGB 1.500 15/09/32',
  coupon: '1.5',
  maturity: '2032-09-15',
  accrualStart: '',
  firstCoupon: '',
  weightPct: '5',
  minSize: '10',
  commitmentsFloor: '',
  strategyFloor: '',
  assignedFrom: '2022-03-15',
};
