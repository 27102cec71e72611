using System.Text;
using Sim.Cli;
using Sim.Cli.Shell;

const int BufferSize = 64 * 1024;
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, BufferSize) { NewLine = "\n" };
return App.Run(args, new Terminal(output, Console.Error, IsInteractive: !Console.IsErrorRedirected));
