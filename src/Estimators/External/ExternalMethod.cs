using System.Text;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.External;

/// <summary>
/// A user's own method in another process. Its errors, crashes and time-outs are failed fits like any other.
/// </summary>
internal sealed class ExternalMethod(
    ChildProcesses processes,
    ChildProgram program,
    TermList terms,
    IReadOnlyList<(string Name, string Value)> arguments,
    TimeSpan timeout
) : IMethod
{
    public TermList Terms => terms;

    /// <summary>The program that runs an R script's function.</summary>
    public static ChildProgram ForR(IReadOnlyList<string> command, string script)
    {
        using var reader = new StreamReader(typeof(ExternalMethod).Assembly.GetManifestResourceStream("serve.R")!);
        return new ChildProgram(command, [("serve.R", reader.ReadToEnd()), ("method.R", script)]);
    }

    /// <summary>Throws <see cref="MethodUnavailableException"/> unless the program starts.</summary>
    public void Probe() => processes.Return(processes.Borrow(program), isSound: true);

    public Fit Apply(Sample sample, RandomStream random)
    {
        ChildProcess child = processes.Borrow(program);
        string request = Request(sample.Data, seed: random.Below(int.MaxValue));
        List<string[]>? answer = child.Exchange(request, timeout, out string trouble);
        processes.Return(child, isSound: answer is not null);
        if (answer is null)
        {
            return new Fit(terms, new Outcome(Problems.Error, trouble));
        }
        return ProtocolAnswer.Read(terms, answer);
    }

    private static string Cell(double value) => double.IsNaN(value) ? "NA" : Numbers.Exact(value);

    private static string Escaped(string text) => text.Replace("\\", @"\\").Replace("\n", @"\n").Replace("\t", @"\t");

    private string Request(DataSet data, int seed)
    {
        var text = new StringBuilder()
            .AppendJoin('\t', "fit", Numbers.Whole(seed), Numbers.Whole(data.Rows), Numbers.Whole(arguments.Count))
            .Append('\n');
        foreach ((string name, string value) in arguments)
        {
            text.AppendJoin('\t', Escaped(name), Escaped(value)).Append('\n');
        }
        text.AppendJoin('\t', data.Names.Select(Escaped)).Append('\n');
        for (int i = 0; i < data.Rows; i++)
        {
            text.AppendJoin('\t', data.Values.Row(i).ToArray().Select(Cell)).Append('\n');
        }
        return text.ToString();
    }
}
