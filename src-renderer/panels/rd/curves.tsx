import { createElement, useRef, type ReactNode } from 'react';
import { rdChart } from '@shared/compare/rd/chart';
import type { RdMeasure, RdRate, RdReport } from '@shared/compare/rd/report';
import type { SvgNode } from '@shared/formats/svg';
import { useSize } from '../../components/use-size';

const drawn = (node: SvgNode | string): ReactNode =>
  typeof node === 'string' ? node : createElement(node.tag, node.attributes, ...node.children.map(drawn));

export function Curves({ report, measure, rate }: { report: RdReport; measure: RdMeasure; rate: RdRate }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const size = useSize(ref);
  return (
    <div ref={ref} className="rd-curves">
      {size.width > 0 && drawn(rdChart(report, measure, rate, size))}
    </div>
  );
}
