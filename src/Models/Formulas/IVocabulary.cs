using Sim.Models.Input;

namespace Sim.Models.Formulas;

/// <summary>What the names in a formula stand for. Each can be several numbers, as <c>x1..x4</c> is.</summary>
internal interface IVocabulary
{
    /// <summary>Its own functions. Their arguments are names or terms, and are not read as arithmetic.</summary>
    IReadOnlyCollection<string> Functions { get; }

    Operand[] Name(string name, Place place);

    Operand[] Call(string name, string[] arguments, Place place);
}
