using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Aftershock.EndToEnd.Tests;

public sealed partial class DashboardTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task An_earthquake_appears_with_its_alert_an_operator_handles_it_and_the_page_outlives_a_restart()
    {
        var digest = Convert.ToHexString(SHA256.HashData("let-me-in"u8));
        var settings = _data.Write("settings.json", $$"""
            {
              "regions": ["sulawesi"],
              "alerts": { "requireApproval": "very-high" },
              "operators": { "ani": { "tokenSha256": "{{digest}}" } }
            }
            """);
        string[] options = ["--config", settings, "--urls", $"http://127.0.0.1:{LoopbackServer.FreePort()}"];
        using var first = await RunningMonitor.RunAsync(_data.Path, options);
        await using var browser = await Browser.OpenAsync(first.Http.BaseAddress);
        await browser.SeeAsync("#alerts", "None");
        await browser.SeeAsync("#banners", "Stale data");
        await browser.Page.EvaluateAsync("window.neverReloaded = true");

        await ReportAsync(first, "main", -0.25, 119.85, 7.5, Markup);
        await browser.SeeAsync(".alert.very-high", "chance of M5 or larger within 50 km");
        await browser.SeeAsync("#events td", Markup);
        await browser.SeeAsync("#events td", "WITA");
        await browser.SeeAsync("path.alert-area");
        await browser.Page.Locator("path.earthquake").HoverAsync();
        await browser.SeeAsync(".leaflet-tooltip", Markup);
        await browser.AuditAsync();

        await browser.FollowAsync("Operations");
        await browser.SeeAsync("#handling", "waits for approval");
        await browser.Page.GetByLabel("Operator's token").FillAsync("let-me-in");
        await browser.PressAsync("Sign in");
        await browser.PressAsync("Approve and send");
        await browser.SeeAsync("#handling", "delivered");
        await browser.Page.GetByLabel("Comment").FillAsync(Markup);
        await browser.PressAsync("Acknowledge");
        await browser.SeeAsync("#handling", "Acknowledged by ani");
        await browser.SeeAsync("#actions", Markup);
        await browser.PressAsync("Silence");
        await browser.SeeAsync("#handling table", "ani");
        await browser.AuditAsync();
        await browser.PressAsync("Lift");
        await first.WaitForAsync("silences", reply => reply["silences"].AsArray().Count == 0);
        Assert.Empty(browser.Faults);

        await browser.FollowAsync("Overview");
        first.Process.Kill();
        await browser.SeeAsync("#banners", "connection to the monitor is lost");
        using var second = await RunningMonitor.RunAsync(_data.Path, options);
        await ReportAsync(second, "other", -4, 123, 7.2, "After the restart");
        await browser.SeeAsync("#events td", "After the restart");
        await Assertions.Expect(browser.Page.Locator(".alert .figure")).ToHaveCountAsync(2, new() { Timeout = 120_000 });
        Assert.DoesNotContain("is lost", await browser.Page.InnerTextAsync("#banners"));
        Assert.True(await browser.Page.EvaluateAsync<bool>("window.neverReloaded"));
        Assert.DoesNotContain(browser.Faults, fault => !fault.Contains("net::ERR_"));
    }

    [Fact]
    public async Task An_operator_corrects_a_held_report_holds_and_cancels_its_alert_drops_a_delivery_and_withdraws_the_earthquake()
    {
        await using var office = new WebhookStandIn { Status = 503 };
        var settings = _data.Write("settings.json", $$"""
            {
              "regions": ["sulawesi"],
              "offices": { "palu": { "latitude": -0.9, "longitude": 119.9, "webhooks": "{{office.Url}}" } },
              "operators": { "ani": { "token": "let-me-in-please-now" } }
            }
            """);
        using var monitor = await RunningMonitor.RunAsync(_data.Path, "--config", settings);
        await ReportAsync(monitor, "main", -0.25, 119.85, 9.7, "Palu");
        await using var browser = await Browser.OpenAsync(monitor.Http.BaseAddress);
        await browser.FollowAsync("Operations");
        await browser.SeeAsync("#earthquakes", "waits for a second source");
        await browser.Page.GetByLabel("Operator's token").FillAsync("let-me-in-please-now");
        await browser.PressAsync("Sign in");

        await browser.Page.Locator("#earthquakes").GetByRole(AriaRole.Button, new() { Name = "Open" }).ClickAsync();
        await browser.Page.GetByLabel("Reason for the ruling").FillAsync(Markup);
        await browser.Page.GetByLabel("Magnitude", new() { Exact = true }).FillAsync("7.9");
        await browser.PressAsync("Correct");
        await browser.SeeAsync("#actions", "magnitude = 7.9");

        await browser.Page.GetByText("Overrule the forecast").ClickAsync();
        await browser.Page.GetByLabel("Reason, which the offices read").FillAsync("Rescue work goes on.");
        await browser.PressAsync("Hold open");
        await browser.SeeAsync("#handling", "Held open by ani");
        await browser.Page.GetByLabel("Reason to retry or drop").FillAsync("Passed on by telephone.");
        await browser.PressAsync("Drop");
        await browser.SeeAsync("#actions", "ani dropped");
        await browser.AuditAsync();

        await browser.Page.GetByLabel("Reason, which the offices read").FillAsync("It was a test.");
        await browser.PressAsync("Cancel the alert");
        await browser.SeeAsync("#handling", "None at present");
        await browser.Page.GetByLabel("Reason for the ruling").FillAsync("It was a test.");
        await browser.PressAsync("Withdraw");
        await browser.SeeAsync("#earthquakes", "withdrawn by an operator");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task The_demo_is_marked_can_be_paused_answers_what_if_by_keyboard_and_prints_a_briefing_on_one_page()
    {
        using var demo = await RunningMonitor.StartAsync(["demo"]);
        await using var browser = await Browser.OpenAsync(demo.Http.BaseAddress);
        await browser.SeeAsync("#banners", "EXERCISE");
        await browser.SeeAsync(".alert", "Exercise");
        await browser.SeeAsync(".station.working");
        await demo.WaitForAsync("messages", x => x["messages"].AsArray() is [{ } last, _, ..] && !(bool)last["provisional"]);
        Assert.True((bool)(await demo.GetAsync("messages"))["messages"].AsArray()[^1]["provisional"]);
        await browser.PressAsync("Pause");
        await browser.SeeAsync("button", "Resume");
        var paused = (string)(await demo.GetAsync("status"))["time"];

        await browser.Page.GetByLabel("Find a town").FillAsync("makas");
        await browser.Page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync("#place", "near Makassar");
        await browser.Page.GetByText("struck here?").PressAsync("Enter");
        await browser.SeeAsync(".alert.very-high h3", "Makassar");
        await browser.SeeAsync("#place", "over 95%");
        Assert.Equal(paused, (string)(await demo.GetAsync("status"))["time"]);

        // The link alone brings the same view back.
        await browser.ChooseAsync("Layer", "Ratio to normal");
        await browser.PressAsync("Indonesia");
        await browser.PressAsync("Gelap");
        await browser.Page.GotoAsync(browser.Page.Url);
        await browser.SeeAsync("#place", "dekat Makassar");
        await browser.SeeAsync("html[lang=id][data-theme=dark] .legend", "kali biasanya");
        await browser.AuditAsync();
        await browser.PressAsync("Batalkan pengandaian");
        await demo.WaitForAsync("alerts", reply => !reply.ToJsonString().Contains("Makassar"));

        await browser.Page.SetViewportSizeAsync(390, 844);
        await browser.FollowAsync("Rangkaian");
        await browser.SeeAsync(".lead", "M8,3");
        await browser.SeeAsync("#messages", "terkirim");
        await browser.AuditAsync();
        Assert.Equal(390, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        var pdf = await browser.Page.PdfAsync(new PagePdfOptions { Format = "A4" });
        Assert.Single(PdfPage().Matches(System.Text.Encoding.Latin1.GetString(pdf)));
        await browser.FollowAsync("Model");
        await browser.SeeAsync("#residuals", "perlu katalog");
        Assert.Empty(browser.Faults);
    }

    private static async Task ReportAsync(RunningMonitor monitor, string id, double latitude, double longitude, double size, string place)
    {
        using var sensor = await MqttProbe.ConnectAsync(monitor.MqttPort);
        var message = Synthetic.Message(id, DateTimeOffset.UtcNow, latitude, longitude, size);
        await sensor.PublishAsync("aftershock/events/net", message.Replace("}", $",\"place\":\"{place}\"}}"));
    }

    [GeneratedRegex(@"/Type /Page\b")]
    private static partial Regex PdfPage();
}
