// The namenode. Its arguments list the datanodes, as `datanode-1=up` or `datanode-1=down`.
import { DatanodeFolder } from '../../dfs/datanode/folder.js';
import { Namenode } from '../../dfs/namenode/namenode.js';
import { Home } from '../home.js';
import { isRunning, nameOfProcess } from '../processes.js';
import { runNode } from '../supervisor/run-node.js';
import { userName } from '../surroundings.js';
import { systemClock } from '../system-clock.js';

const home = Home.current();
const roster = process.argv.slice(2).map((entry) => entry.split('='));
const datanodes = roster.map(([id]) => id);

void runNode(home, 'namenode', async (onFatal) => {
  const namenode = await Namenode.open({
    folder: home.file('namenode'),
    witness: home.file('namenode.witness'),
    datanodes,
    datanodesJoined: datanodes.some((id) => new DatanodeFolder(home.file(id)).namespace !== undefined),
    clock: systemClock,
    owner: userName(),
    epoch: nameOfProcess(process.ppid),
    isAlive: isRunning,
    onFatal,
  });
  for (const [id, state] of roster) if (state === 'down') namenode.dismiss(id);
  return namenode;
});
