using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Planning;

/// <summary>
/// Takes a run's searches to their end, round by round. Each method has one request, which learns of a round before its
/// work starts.
/// </summary>
internal static class SearchSession
{
    /// <summary>The first round of every search, as a request for each method.</summary>
    public static Request[] FirstRequests(
        Study study,
        SearchGoal goal,
        MapNode? where,
        IReadOnlyList<string>? methods
    ) =>
        [
            .. SearchLine
                .AllOf(study, goal, where, methods)
                .GroupBy(line => line.Method)
                .Select(lines => new Request(where, [lines.Key])
                {
                    Search = goal,
                    OnlyAdds = true,
                    Reached = WantedBy(lines),
                }),
        ];

    /// <summary>Those of the last <c>sim plan</c> in a run; none if anything else was asked of it since.</summary>
    public static Request[] LatestOf(Manifest manifest)
    {
        Request last = manifest.Requests[^1];
        bool IsAlike(Request other) => (other with { Methods = last.Methods }).Key == last.Key;
        return last.Search is null ? [] : [.. manifest.Requests.Where(IsAlike)];
    }

    /// <param name="run">The run.</param>
    /// <param name="requests">Of one search goal.</param>
    /// <param name="builder">For the true values.</param>
    /// <param name="compute">Completes what the run's manifest asks for.</param>
    /// <param name="waiting">For the lock.</param>
    public static SearchLine[] Complete(
        RunFolder run,
        IReadOnlyList<Request> requests,
        ConditionBuilder builder,
        Action compute,
        Waiting waiting
    )
    {
        Request first = requests[0];
        string[] methods = [.. requests.SelectMany(request => request.Methods!)];
        SearchLine[] lines = SearchLine.AllOf(run.Studies[first.Study], first.Search!, first.Where, methods);
        for (SearchLine[] open = lines; open.Length > 0; )
        {
            Request Grown(Request request) =>
                request with
                {
                    Reached = WantedBy(lines.Where(line => line.Method == request.Methods![0])),
                };
            run.Update(
                manifest => requests.Select(Grown).Aggregate(manifest, (sofar, request) => sofar.WithProgress(request)),
                waiting
            );
            compute();
            open = Array.FindAll(open, line => line.TryExtend(run.Store, builder));
        }

        return lines;
    }

    private static Dictionary<string, int> WantedBy(IEnumerable<SearchLine> lines) =>
        lines.SelectMany(line => line.Wanted).ToDictionary();
}
