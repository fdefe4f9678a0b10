using System.Text.RegularExpressions;
using Aftershock.Host.Commands;

namespace Aftershock.Host.Tests;

public class HelpTests
{
    [Fact]
    public async Task Help_lists_every_command_once_and_fits_a_narrow_terminal()
    {
        var commands = CommandLine.CreateRoot(new Terminal(TextWriter.Null, TextWriter.Null)).Subcommands
            .SelectMany(command => command.Subcommands.Select(x => $"{command.Name} {x.Name}").DefaultIfEmpty(command.Name));
        var help = await Cli.RunAsync("--help");

        Assert.Equal((0, ""), (help.ExitCode, help.Errors));
        Assert.Equal(commands, ListedCommands(help.Output));
        Assert.All(help.Output.Split(Environment.NewLine), line => Assert.InRange(line.Length, 0, 80));
    }

    [Theory]
    [InlineData("duty officer", "demo")]
    [InlineData("operator", "backup")]
    [InlineData("seismologist", "fit etas")]
    [InlineData("developer", "starting-models")]
    public async Task Help_lists_a_command_under_the_user_who_needs_it(string user, string command)
    {
        var paragraphs = (await Cli.RunAsync("--help")).Output.ReplaceLineEndings("\n").Split("\n\n");
        var group = Assert.Single(paragraphs, paragraph => paragraph.Split('\n')[0].Contains(user, StringComparison.Ordinal));

        Assert.Contains(command, ListedCommands(group));
    }

    [Fact]
    public async Task A_commands_help_lists_its_options_although_a_required_one_is_missing()
    {
        var help = await Cli.RunAsync("fit", "etas", "--help");

        Assert.Equal((0, ""), (help.ExitCode, help.Errors));
        Assert.Contains("--catalog <FILE> (REQUIRED)", help.Output);
    }

    [Theory]
    [InlineData("forcast --catalog a.csv --at 2020-01-01", "unknown command 'forcast'; did you mean 'forecast'?")]
    [InlineData("forcast --help", "unknown command 'forcast'; did you mean 'forecast'?")]
    [InlineData("eval", "unknown command 'eval'; did you mean 'evaluate'?")]
    [InlineData("etas", "unknown command 'etas'; did you mean 'fit etas'?")]
    [InlineData("help", "unknown command 'help'; did you mean '--help'?")]
    [InlineData("fit etsa --catalog a.csv", "unknown command 'etsa'; did you mean 'fit etas'?")]
    [InlineData("nonsense", "unknown command 'nonsense'")]
    [InlineData("--verison", "unknown option '--verison'; did you mean '--version'?")]
    [InlineData("forecast --catlog a.csv --at 2020-01-01", "unknown option '--catlog'; did you mean '--catalog'?")]
    [InlineData("fit etas --catalog a.csv --regoin java", "unknown option '--regoin'; did you mean '--region'?")]
    [InlineData("fit etas --catalog a.csv --min-mag=5", "unknown option '--min-mag'; did you mean '--min-magnitude'?")]
    [InlineData("import a.csv --dta folder", "unknown option '--dta'; did you mean '--data'?")]
    [InlineData("restore --replce backup.db", "unknown option '--replce'; did you mean '--replace'?")]
    [InlineData("new-secret -json", "unknown option '-json'; did you mean '--json'?")]
    [InlineData("new-secret --frobnicate", "unknown option '--frobnicate'")]
    public async Task An_unknown_command_or_option_is_the_only_error_and_gets_the_nearest_name(string command, string message)
    {
        var result = await Cli.RunAsync(command.Split(' '));
        var errors = result.Errors.Split(Environment.NewLine).Where(line => line.StartsWith("error:", StringComparison.Ordinal));

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Equal($"error: {message}", Assert.Single(errors));
    }

    [Theory]
    [InlineData("catalog -- --odd.csv", "--odd.csv: no such file")]
    [InlineData("fit etas --catalog missing.csv --region -10,-5,10,5 --min-magnitude -1", "missing.csv: no such file")]
    public async Task A_value_that_starts_with_a_dash_is_not_taken_for_an_option(string command, string message)
    {
        var result = await Cli.RunAsync(command.Split(' '));

        Assert.Contains(message, result.Errors);
    }

    private static IEnumerable<string> ListedCommands(string help) =>
        Regex.Matches(help, @"^  (\S+(?: \S+)?)  ", RegexOptions.Multiline).Select(match => match.Groups[1].Value);
}
