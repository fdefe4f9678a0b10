namespace Aftershock.EndToEnd.Tests;

public class InterruptTests
{
    [Fact]
    public async Task A_long_fit_says_that_it_is_working_and_stops_cleanly_when_told()
    {
        using var folder = new TempFolder();
        var catalog = folder.Write("events.csv", Synthetic.ToCsv(Synthetic.Catalog(1, Synthetic.Years(30), model: Synthetic.Model(8e-6))));
        using var fit = ChildProcess.Aftershock(
            ["fit", "etas", "--catalog", catalog, "--exact", "--optimizer", "dfp", "--report", folder["fit.html"]]);
        await Expect.Eventually(() => fit.Errors.Contains("Ctrl-C stops"), "the fit to start");

        // A process started in the background inherits SIGINT ignored. The program treats both signals alike.
        await fit.SignalAsync("TERM");

        Assert.Equal((1, ""), (await fit.ExitCodeAsync(), fit.Output.Trim()));
        Assert.EndsWith("stopped before the end", fit.Errors.Trim());
        Assert.False(File.Exists(folder["fit.html"]));
    }
}
