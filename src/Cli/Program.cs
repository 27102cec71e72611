using System.Text;
using Sim.Cli;
using Sim.Cli.Shell;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16) { NewLine = "\n" };
return App.Run(args, new Terminal(output, Console.Error, IsInteractive: !Console.IsErrorRedirected));
