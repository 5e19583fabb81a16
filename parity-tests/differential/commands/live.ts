// `npm run parity:live`
import { checkCacheDirectories, checkRegressions, checkScenarios } from './checks';
import { checkExchanges, checkPrograms } from './generate';
import { checkNodeFetch } from '../nodeFetch/check';
import { parseOptions } from './options';
import { Report } from './Report';
import { withJvm } from './withJvm';

withJvm(parseOptions, async (jvm, options) => {
  const report = new Report();
  const checks = [
    checkScenarios,
    checkCacheDirectories,
    checkRegressions,
    checkPrograms,
    checkExchanges,
    checkNodeFetch,
  ];
  for (const check of checks) await check({ jvm, options, report });
  return report.finish();
});
