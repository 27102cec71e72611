using System.Globalization;
using System.Text;
using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>
/// The records between a system file's header and its cases (PSPP Developers Guide, "System File Format").
/// </summary>
internal sealed class SpssDictionary
{
    private const int VariableRecord = 2;
    private const int ValueLabelRecord = 3;
    private const int LabelledVariablesRecord = 4;
    private const int DocumentRecord = 6;
    private const int ExtensionRecord = 7;
    private const int LastRecord = 999;

    private const int MachineInfo = 3;
    private const int LongNames = 13;
    private const int VeryLongStrings = 14;
    private const int CharacterEncoding = 20;
    private const int LongStringMissingValues = 22;

    private const int Continuation = -1;
    private const int MostMissingValues = 3;
    private const int WidestSegment = 255;
    private const int WidthPerSegment = 252;
    private const int DocumentLineBytes = 80;
    private const int CodePageOffset = 28;

    private readonly SpssBytes file;
    private readonly List<(int Subtype, ReadOnlyMemory<byte> Bytes)> extensions = [];

    /// <summary>Leaves the file at the start of its cases.</summary>
    public SpssDictionary(SpssBytes file)
    {
        this.file = file;
        for (int type = file.Int32(); type != LastRecord; type = file.Int32())
        {
            ReadRecord(type);
        }
        file.Skip(sizeof(int));
        if (Variables.Count == 0)
        {
            throw file.Damaged("it has no variables");
        }
        JoinSegments();
        ApplyLongNames();
        ApplyLongStringMissingValues();
    }

    public List<SpssVariable> Variables { get; private set; } = [];

    /// <summary>Null where the file names none that is known.</summary>
    public Encoding? DeclaredEncoding()
    {
        IEnumerable<string> names = Extensions(CharacterEncoding).Select(Key);
        IEnumerable<string> pages = Extensions(MachineInfo).Select(CodePageOf);
        return names.Concat(pages).Select(Encodings.Find).FirstOrDefault(encoding => encoding is not null);
    }

    /// <summary>Latin-1 keeps every byte, so names can be matched before their encoding is known.</summary>
    private static string Key(ReadOnlyMemory<byte> name) => Encoding.Latin1.GetString(name.Span);

    private static long RoundedUp(long count, int multiple) => (count + multiple - 1) / multiple * multiple;

    private IEnumerable<ReadOnlyMemory<byte>> Extensions(int subtype) =>
        extensions.Where(record => record.Subtype == subtype).Select(record => record.Bytes);

    private string CodePageOf(ReadOnlyMemory<byte> machineInfo)
    {
        SpssBytes record = file.Over(machineInfo);
        record.Skip(CodePageOffset);

        // Old versions write 2 or 3, for ASCII, whatever the encoding.
        int page = record.Int32();
        return page > 3 ? page.ToString(CultureInfo.InvariantCulture) : "";
    }

    private void ReadRecord(int type)
    {
        switch (type)
        {
            case VariableRecord:
                ReadVariable();
                break;
            case ValueLabelRecord:
                SkipValueLabels();
                break;
            case LabelledVariablesRecord:
                file.Skip((long)file.Int32() * sizeof(int));
                break;
            case DocumentRecord:
                file.Skip((long)file.Int32() * DocumentLineBytes);
                break;
            case ExtensionRecord:
                int subtype = file.Int32();
                long size = file.Int32();
                extensions.Add((subtype, file.Take(size * file.Int32())));
                break;
            default:
                throw file.Damaged($"the record before byte {file.Position} is of no known type");
        }
    }

    private void ReadVariable()
    {
        int width = file.Int32();
        bool hasLabel = file.Int32() != 0;
        int missingCount = file.Int32();
        int printFormat = file.Int32();
        file.Skip(sizeof(int));
        ReadOnlyMemory<byte> name = SpssVariable.Unpadded(file.Take(SpssVariable.ElementBytes));
        if (
            width is < Continuation or > WidestSegment
            || missingCount is < -MostMissingValues or -1 or > MostMissingValues
        )
        {
            throw file.Damaged($"the variable before byte {file.Position} has no valid width or missing values");
        }
        if (hasLabel)
        {
            file.Skip(RoundedUp(file.Int32(), sizeof(int)));
        }
        var variable = new SpssVariable(name, width, printFormat);
        ReadMissingValues(variable, missingCount);
        if (width != Continuation)
        {
            Variables.Add(variable);
        }
    }

    /// <summary>A negative count says that the first two values are the ends of a range.</summary>
    private void ReadMissingValues(SpssVariable variable, int count)
    {
        int discrete = count < 0 ? -count - 2 : count;
        if (count < 0)
        {
            double lowest = file.Double();
            double highest = file.Double();
            variable.MissingNumbers.Add((lowest, highest));
        }
        for (int i = 0; i < discrete; i++)
        {
            if (variable.IsString)
            {
                variable.MissingStrings.Add(SpssVariable.Unpadded(file.Take(SpssVariable.ElementBytes)));
            }
            else
            {
                double value = file.Double();
                variable.MissingNumbers.Add((value, value));
            }
        }
    }

    private void SkipValueLabels()
    {
        int count = file.Int32();
        for (int i = 0; i < count; i++)
        {
            file.Skip(SpssVariable.ElementBytes);

            // The label and the byte that gives its length fill whole elements.
            file.Skip(RoundedUp(file.Byte() + 1, SpssVariable.ElementBytes) - 1);
        }
    }

    /// <summary>The entries SHORTNAME=value of a record, which tabs separate.</summary>
    private Dictionary<string, string> Entries(int subtype)
    {
        Dictionary<string, string> entries = [];
        foreach (string entry in Extensions(subtype).SelectMany(record => Key(record).Split('\t')))
        {
            if (entry.Trim('\0').Split('=', 2) is [string name, string value])
            {
                entries[name] = value;
            }
        }
        return entries;
    }

    /// <summary>A very long string is stored as a series of string variables.</summary>
    private void JoinSegments()
    {
        Dictionary<string, string> widths = Entries(VeryLongStrings);
        var waiting = new Queue<SpssVariable>(Variables);
        Variables = [];
        while (waiting.TryDequeue(out SpssVariable? variable))
        {
            Variables.Add(variable);
            if (!widths.Remove(Key(variable.ShortName), out string? text))
            {
                continue;
            }
            if (!variable.IsString || !int.TryParse(text, CultureInfo.InvariantCulture, out int width))
            {
                throw file.Damaged("a long string has no valid width");
            }
            while ((long)variable.Segments.Count * WidthPerSegment < width)
            {
                if (!waiting.TryDequeue(out SpssVariable? segment) || !segment.IsString)
                {
                    throw file.Damaged("a part of a long string is missing");
                }
                variable.Segments.AddRange(segment.Segments);
            }
        }
    }

    private void ApplyLongNames()
    {
        Dictionary<string, string> names = Entries(LongNames);
        foreach (SpssVariable variable in Variables)
        {
            if (names.Remove(Key(variable.ShortName), out string? name))
            {
                variable.Name = Encoding.Latin1.GetBytes(name);
            }
        }
    }

    private void ApplyLongStringMissingValues()
    {
        ILookup<string, SpssVariable> named = Variables.ToLookup(variable => Key(variable.Name));
        foreach (SpssBytes record in Extensions(LongStringMissingValues).Select(file.Over))
        {
            while (record.Remaining > 0)
            {
                SpssVariable? variable = named[Key(record.Take(record.Int32()))].FirstOrDefault();
                int count = record.Byte();
                int length = record.Int32();
                if (count > MostMissingValues)
                {
                    throw file.Damaged("a long string has too many missing values");
                }
                variable?.MissingStrings.Clear();
                for (int i = 0; i < count; i++)
                {
                    ReadOnlyMemory<byte> code = SpssVariable.Unpadded(record.Take(length));
                    variable?.MissingStrings.Add(code);
                }
            }
        }
    }
}
