import { STAGES, type Difference, type DiffReport } from '@shared/compare/report';
import { diffRows, verdictOf } from '@shared/compare/tables';
import { table } from '@shared/formats/table';
import { diffFiles } from '../../engine/compare/files';
import type { CommandDefinition } from '../command';
import { compareOptionsOf, headingOf, printReport, withCompareFlags, type CompareFlags } from '../comparing';

const describe = ({ frame, stage, subject, a, b, detail }: Difference): string =>
  `frame ${frame}, ${stage}: ${subject}\n  A: ${a}\n  B: ${b}\n${detail ? `  ${detail}\n` : ''}`;

function text(report: DiffReport): string {
  const { settings, differences, stages } = report;
  const settingRows = settings.map(({ frame, place, name, a, b }) => [place, name, String(a), String(b), frame]);
  return [
    headingOf(report),
    `${verdictOf(report)}\n`,
    settings.length > 0 &&
      `Settings that differ\n${table([['in', 'setting', 'A', 'B', 'from frame'], ...settingRows])}`,
    differences.map(describe).join(''),
    !report.identical && table(STAGES.map((stage) => [stage, stages[stage]])),
  ]
    .filter(Boolean)
    .join('\n');
}

export default ((command, run) => {
  withCompareFlags(command)
    .description("find where two streams part, or a stream and another decoder's output")
    .option('--all', 'list every frame that differs, not only the first at each stage')
    .action(async (a: string, b: string, flags: CompareFlags & { all?: boolean }) => {
      const report = await diffFiles(a, b, { ...compareOptionsOf(flags, run), all: flags.all });
      await printReport(report, flags, run, { text, rows: diffRows });
      if (!report.identical) run.fail();
    });
}) satisfies CommandDefinition;
