using System.Collections.Concurrent;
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

    public static async Task<Browser> OpenAsync(Uri url)
    {
        var chromium = Needs.Program("chromium");
        var browser = new Browser { _playwright = await Playwright.CreateAsync() };
        browser._browser = await browser._playwright.Chromium.LaunchAsync(new BrowserTypeLaunchOptions
        {
            ExecutablePath = chromium,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
        });
        browser.Page = await browser._browser.NewPageAsync();
        browser.Page.SetDefaultTimeout(120_000);
        browser.Page.PageError += (_, error) => browser.Faults.Enqueue(error);
        browser.Page.Console += (_, message) => browser.Note(message.Type == "error", message.Text);
        browser.Page.Request += (_, request) =>
            browser.Note(!url.IsBaseOf(new Uri(request.Url)) && new Uri(request.Url).Scheme != "data", request.Url);
        await browser.Page.GotoAsync(url.AbsoluteUri);
        return browser;
    }

    public Task SeeAsync(string selector, string text = null) =>
        Page.Locator(selector, new PageLocatorOptions { HasText = text }).First.WaitForAsync();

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
