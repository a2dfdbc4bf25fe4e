/// <summary>
/// For a child process that names this assembly in DOTNET_STARTUP_HOOKS: a line on its standard input is thrown on a
/// thread of its own. The runtime requires this name, in no namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => new Thread(ThrowLine) { IsBackground = true }.Start();

    private static void ThrowLine()
    {
        var line = Console.ReadLine();
        Console.WriteLine("throwing");
        throw new InvalidOperationException(line);
    }
}
