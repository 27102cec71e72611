using Sim.Cli;
using Sim.Cli.Shell;

using var console = new Utf8Console();
return App.Run(args, console.Terminal);
