namespace Sim.Generators.Missingness;

/// <summary>A mechanism that is written with formulas. It says itself what it deletes, and why.</summary>
internal interface IFormulaMechanism : IMechanism
{
    IEnumerable<int> Items { get; }

    IEnumerable<CaseFormula> Formulas { get; }

    /// <summary>The variables on which deletion depends.</summary>
    IEnumerable<int> Causes => Formulas.SelectMany(formula => formula.Variables);

    /// <summary>Those of them that it can itself delete where they matter.</summary>
    IEnumerable<int> LostCauses { get; }

    /// <summary>Solves for its rate, and refuses one that cannot be attained. The first deletion does so too.</summary>
    /// <returns>The share that it deletes, where that follows from a formula alone.</returns>
    double? Calibrate();
}
