using System.CommandLine;
using System.Globalization;
using Aftershock.Host.Common;
using Aftershock.Models;

namespace Aftershock.Host.Commands;

/// <summary>Declares options, and reads their values with errors that name the option.</summary>
internal static class OptionExtensions
{
    public static Option<string> AddOption(
        this Command command, string name, string valueName, string description, bool required = false) =>
        command.Attach(new Option<string>(name) { HelpName = valueName, Description = description, Required = required });

    public static Option<bool> AddSwitch(this Command command, string name, string description) =>
        command.Attach(new Option<bool>(name) { Description = description });

    public static Option<string[]> AddListOption(
        this Command command, string name, string valueName, string description, bool required = false) =>
        command.Attach(new Option<string[]>(name)
        {
            HelpName = valueName,
            Description = description,
            Required = required,
            AllowMultipleArgumentsPerToken = true,
        });

    public static Argument<string[]> AddFilesArgument(this Command command)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "A catalogue in any common format, or - for standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        command.Arguments.Add(files);
        return files;
    }

    public static T Read<T>(this ParseResult parsed, Option<string> option, T fallback, Func<string, T> parse) =>
        parsed.GetValue(option) is { } text ? WithErrorPrefix(option.Name, () => parse(text)) : fallback;

    /// <summary>Puts <paramref name="name"/> before the message of any input error that <paramref name="read"/> throws.</summary>
    public static T WithErrorPrefix<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{name}: {error.Message}", error);
        }
    }

    public static T GetEnum<T>(this ParseResult parsed, Option<string> option, T fallback)
        where T : struct, Enum => parsed.Read(option, fallback, JsonConventions.ParseLabel<T>);

    /// <summary>Reads an option that is given one or more times as NAME=VALUE.</summary>
    public static Dictionary<string, T> GetPairs<T>(
        this ParseResult parsed, Option<string[]> option, Func<string, T> parse) => WithErrorPrefix(option.Name, () =>
    {
        var pairs = new Dictionary<string, T>();
        foreach (var text in parsed.GetValue(option) ?? [])
        {
            if (text.Split('=', 2) is not [var name, var value] || !pairs.TryAdd(name.Trim(), parse(value)))
            {
                throw new InvalidInputException($"'{text}' is not {option.HelpName} with a name of its own");
            }
        }

        return pairs;
    });

    public static double? GetNumber(this ParseResult parsed, Option<string> option, double min, double max) =>
        parsed.Read<double?>(option, null, text => BoundedNumber.Parse(text, min, max));

    /// <summary>Reads a length of time such as 12h, 1d, 2w or 1y. A number without a unit is days.</summary>
    public static TimeSpan? GetDuration(this ParseResult parsed, Option<string> option) => parsed.Read<TimeSpan?>(option, null, text =>
    {
        var number = text.TrimEnd("hdwymoin".ToCharArray());
        var unitDays = text[number.Length..] switch
        {
            "min" => 1.0 / 1440,
            "h" => 1.0 / 24,
            "" or "d" => 1,
            "w" => 7,
            "mo" => 30,
            "y" => 365,
            _ => 0,
        };
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            && count * unitDays is > 0 and <= 36_500
            ? TimeSpan.FromDays(count * unitDays)
            : throw new InvalidInputException($"'{text}' is not a length of time such as 30min, 12h, 1d, 2w, 1mo or 1y");
    });

    private static T Attach<T>(this Command command, T option)
        where T : Option
    {
        command.Options.Add(option);
        return option;
    }
}
