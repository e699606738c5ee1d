export interface Command {
  describe: string;
  /** Each command is loaded only when it runs, which keeps start-up short. `main` gives the exit code. */
  load(): Promise<{ main(args: string[]): Promise<number> }>;
}

export const commands: Record<string, Command> = {
  // Files
  // Jobs
  // The cluster
  // First steps
};
