using System.Collections.Concurrent;
using Sim.Models.Input;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>The parts of a study that have been built, so that cells with the same part share one copy of it.</summary>
internal sealed class BuiltParts
{
    private readonly ConcurrentDictionary<(Type, string), Lazy<object>> built = new();

    /// <summary>A Lazy also remembers a fault, so what is faulty is examined once however many cells have it.</summary>
    public T Once<T>(string key, Func<T> build)
        where T : class => (T)built.GetOrAdd((typeof(T), key), _ => new Lazy<object>(build)).Value;

    /// <summary>Leaves out any that could not be opened or built. Their faults have been noted.</summary>
    public List<T> BuildAll<TContext, T>(
        (Kind<TContext, T>, Section)[] opened,
        TContext context,
        string contextKey,
        Faults faults
    )
        where T : class
    {
        List<T> all = [];
        foreach ((Kind<TContext, T>? kind, Section options) in opened)
        {
            if (kind is null)
            {
                continue;
            }
            string key = $"{contextKey}|{options.Node.ToJson()!.ToJsonString()}";
            T? one = faults.Try(() => Once(key, () => kind.Build(options, context)));
            if (one is not null)
            {
                all.Add(one);
            }
        }
        return all;
    }
}
