import { VERSION } from '../../../base/paths';
import type { ComplianceReport } from '../compliance';
import { drawAnnexes } from './annexes';
import { drawManyDays } from './many-days';
import { drawOneDay } from './one-day';
import { drawHead, drawOverview } from './overview';
import { Paper } from './paper';
import { reviewPage } from '../review-words';
import { drawReview } from './review';

const HALF_A_PAGE = 370;

export function pdfOf(report: ComplianceReport, draw: (paper: Paper) => void): Promise<Buffer> {
  const title = `${report.title}, ${report.period}`;
  const made = { Creator: `Bestfive ${VERSION}`, CreationDate: new Date(report.producedUs / 1000) };
  const paper = new Paper({ Title: title, Author: report.firm, ...made });
  draw(paper);
  const last = report.records.findLast((day) => day.head);
  const about = [report.mode === 'practice' ? 'SIMULATED' : '', ...report.participants, title];
  return paper.finish([
    about.filter(Boolean).join('  ·  '),
    last ? `Key ${last.fingerprint}  ·  Head ${last.head}` : '',
  ]);
}

export function reportPdf(report: ComplianceReport): Promise<Buffer> {
  const { evaluation } = report;
  return pdfOf(report, (paper) => {
    drawHead(paper, report);
    const page = reviewPage(report);
    if (page) {
      drawReview(paper, page);
      paper.need(HALF_A_PAGE);
    }
    drawOverview(paper, report);
    if (evaluation.from !== evaluation.to) drawManyDays(paper, evaluation);
    else if (evaluation.days.length > 0) drawOneDay(paper, report);
    drawAnnexes(paper, report);
  });
}
