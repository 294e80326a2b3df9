package io.pims.server;

import io.pims.testing.Installed;
import java.io.File;
import java.time.Duration;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The installed browser, headless and kept to loopback. */
final class Chromium {
  /** It warns that it lacks the DevTools protocol, which these tests don't use. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private Chromium() {}

  /** Skips the calling test if it is not installed. The caller must quit it. */
  static ChromeDriver start() {
    ChromeOptions options =
        new ChromeOptions().setBinary(Installed.program("chromium", "chromium").toFile());
    File driver = Installed.program("chromedriver", "chromium-driver").toFile();
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    // The certificate of a test's server is one that the test has just made.
    options.setAcceptInsecureCerts(true);
    options.setScriptTimeout(Duration.ofMinutes(2));
    SELENIUM.setLevel(Level.SEVERE);
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
  }
}
