using Sim.Models.Input;

namespace Sim.Reports.Formats;

/// <summary>A text or a number in a table. A mark, such as *, points to a note.</summary>
internal readonly record struct Field(string? Text, double Number = double.NaN, int Digits = 0, string Mark = "")
{
    public bool IsEmpty => Text is null && double.IsNaN(Number);

    public static implicit operator Field(string text) => new(text);

    public static Field Of(double number, int digits) => new(null, number, digits);

    public override string ToString() => Text ?? Numbers.Fixed(Number, Digits) + Mark;
}
