import { randomInt } from "node:crypto";

/** Words of the list that nobody should have to read out to a colleague, and brand names. Model-labelled. */
const UNPLEASANT = `
absurd aching acid affair aflame afraid aged aghast aging agony aids alarm alibi aliens alone aloof
ambush amuck anemia anemic anger antsy apache argue armed arming armory army arrest arson ashen
ashes autism avenge baboon badass badly bagged baggy banish banter barbed barber bash battle blade
blah blame bleak blob bluff blunt blurt bogus boil bonded boned boney bony bootie boozy boring boss
botch bottom bouncy bovine breach bribe broken brunt brute bulge bully bunion busboy bush bust
cackle cage cannon caress cartel casket catty cavity celtic chafe chaos chaste cheek chemo chest
chevy chimp chubby chump chunk clammy clash cleft clique clumsy coerce coke colony coma corset cough
cramp crank crazed crazy creole cried cringe croak crock crook crummy crying curdle curry curse
curtly curvy cussed dagger danger darn dating deacon debtor decay deceit deface defame defeat defile
deity demise demote denial dense deport depose derail detest diaper dimly dingy disarm dismay disown
ditch ditzy dodgy dole dork dosage dose douche dowry drab dreary drippy drool droop drown drudge
duller dupe duress dwarf dweeb earwig ebay ebony eject enrage entomb entrap envy erased error eskimo
evade evict evil exes exhume exile expel expire facial fading false famine fang feeble fester fetal
fever filth flail flaky flask fleshy flinch fling flirt flop fondly fool fossil frail french frisk
frown gaffe gander gangly gargle garter gawk geek gender gents gerbil gigolo girdle gloomy gonad
gooey goofy google goon gore gorged gory gossip gout graves greedy grief grime grimy grinch groggy
groin grope grub grudge grunge grunt gush guts gutter hacked hacker hanky harsh hash hassle hate
hatred haunt hazard hazing heat hefty hermit huff hulk humped humvee hunk hurled hurt icky idiocy
impale impish impure ipad iphone ipod irate itunes jackal jailer jinx john juicy junkie kisser kooky
kosher kung ladies lanky lapdog lard lash lazily lazy legged lego lesser lisp liver lunacy lurch
lure lurk lusty lying mace maggot maimed mama mangle mangy manly marrow mating matron matted moaner
mocker mold moody mooing mooned mousy mouth muck mumbo mummy mumps muppet murky mushy musket musty
mutate mute mutiny mutt muzzle nanny nape nappy native nerd nervy neuter nugget numbly nutty nuzzle
obtuse ogle oink ooze oozy opium ouch ovary pagan paltry pang panic pants parole pasty pauper pawing
pelt pelvis perish perky pesky pester petted petty phobia phoney phony plod plot ploy poach poison
poking police polio polish pope popper pork portly poser pout prayer prewar pried primp prison
prissy probe prone prozac prude pucker pummel punch punk purge pusher pushy quack qualm quit rabid
race racism rack racoon rage ragged raging raider ramrod rants rascal rash ravage raving ream rebuff
rectal reflux rehab revolt ridden rigor rimmed riot risk rogue roman romp rotten rubbed rubber
ruckus ruined rumor runny runt ruse sacred sadden sadly saggy saint sappy sassy saucy savage savior
scabby scam scared scary scoff scorch scorn scrap scurvy secret sedate seduce septic sermon shabby
shady shaft shaky shame shank shifty shock shorty shove shriek shrill shrink shun shush shut silly
sinner skewer skid skinny skirt skype slain slam slimy slinky slit sloppy sludge slug slum slurp
smell smirk smite smog smugly snare snarl sneak sneer snide sniff snitch snore snort snout snub
snuff spew spied spleen spooky spotty spouse sprain spud squad squirt stank stench stifle stingy
stinky stole stooge stool stoop stout streak strep stress strife strike stuck stuffy stump stung
stupor subpar suing sulk sullen sultry swear sweat swore tacky tamper tartly taunt theft thigh thong
thrash throat thud timid tingle tingly tiring traps trash tremor triage tricky trump tubby tummy
turban twerp twitch tyke udder unable unclad uncut undead undone unease uneasy unfair unholy unkind
unpaid unrest unruly unsafe untidy untrue unwed unwell unzip uproar urchin used valium vanity velcro
vibes vice viper viral virus vixen void wasp whacky wham whiff whinny whiny widow wife wimp wince
wobbly womb wooing woozy worry worst wound wrath xbox xerox yahoo zombie
`;

/** Short words from the EFF's list, which leaves out words that sound alike. */
export async function passwordWords(): Promise<string[]> {
  const { dictionary } = await import("@zxcvbn-ts/language-common");
  const leftOut = new Set(UNPLEASANT.split(/\s/));
  return dictionary["diceware-common"].filter(
    (word) => /^[a-z]{4,6}$/.test(word) && !leftOut.has(word),
  );
}

export async function randomWords(count: number): Promise<string[]> {
  const words = await passwordWords();
  return Array.from({ length: count }, () => words[randomInt(words.length)] ?? "");
}
