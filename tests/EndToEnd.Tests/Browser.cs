using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Aftershock.EndToEnd.Tests;

/// <summary>A page in the system's Chromium, with everything that went wrong on it.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    public IPage Page { get; private set; }

    /// <summary>Console errors, uncaught exceptions, and requests to any other origin.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    public static async Task<Browser> OpenAsync(Uri url, string query = "")
    {
        var chromium = Needs.Program("chromium");
        var browser = new Browser { _playwright = await Playwright.CreateAsync() };
        browser._browser = await browser._playwright.Chromium.LaunchAsync(new BrowserTypeLaunchOptions
        {
            ExecutablePath = chromium,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
        });
        browser.Page = await browser._browser.NewPageAsync(new BrowserNewPageOptions { TimezoneId = "Asia/Makassar", Locale = "en-GB" });
        browser.Page.SetDefaultTimeout(120_000);
        browser.Page.PageError += (_, error) => browser.Faults.Enqueue(error);
        browser.Page.Console += (_, message) => browser.Note(message.Type == "error", message.Text);
        browser.Page.Request += (_, request) =>
            browser.Note(!url.IsBaseOf(new Uri(request.Url)) && new Uri(request.Url).Scheme != "data", request.Url);
        await browser.Page.GotoAsync(url.AbsoluteUri + query);
        return browser;
    }

    public Task SeeAsync(string selector, string text = null) =>
        Page.Locator(selector, new PageLocatorOptions { HasText = text }).First.WaitForAsync();

    public Task PressAsync(string name) => Page.GetByRole(AriaRole.Button, new PageGetByRoleOptions { Name = name }).First.ClickAsync();

    public Task FollowAsync(string name) => Page.GetByRole(AriaRole.Link, new PageGetByRoleOptions { Name = name }).First.ClickAsync();

    public Task ChooseAsync(string label, string option) =>
        Page.GetByLabel(label, new PageGetByLabelOptions { Exact = true }).SelectOptionAsync(new SelectOptionValue { Label = option });

    public Task LoadedAsync() => Assertions.Expect(Page.Locator(".loading")).ToHaveCountAsync(0, new() { Timeout = 120_000 });

    /// <summary>Adds axe's serious and critical findings on the page as it is to the faults.</summary>
    public async Task AuditAsync()
    {
        await LoadedAsync();
        foreach (var finding in (await Page.RunAxe()).Violations)
        {
            Note(finding.Impact is "serious" or "critical", $"{finding.Id} at {Page.Url}: {finding.Nodes[0].Html}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
