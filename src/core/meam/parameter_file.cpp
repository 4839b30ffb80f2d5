// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/files/words.h"
#include "core/meam/files.h"

#include <functional>
#include <map>

namespace martensite::meam {

namespace {

/// A line such as Cmin(1,2,1) = 0.5.
struct Setting {
  Word keyword, value;
  std::array<int, 3> indices;  ///< from 0

  [[nodiscard]] double real() const { return value.real(keyword.text); }
};

class Reader {
 public:
  Reader(Parameters &parameters, std::vector<Remark> &remarks) :
      parameters(parameters), remarks(remarks)
  {
    add_global_keywords();
    add_element_keywords();
  }

  void read(const std::vector<Word> &words)
  {
    const Word &keyword = words[0];
    const auto found = keywords.find(keyword.text);
    if (found == keywords.end()) {
      std::string known;
      for (const auto &entry : keywords) known += " " + entry.first;
      keyword.fail("there is no keyword " + keyword.quoted() + ". They are:" + known);
    }
    const std::size_t wanted = found->second.indices;
    if (words.size() < wanted + 2 || words.size() > 5)
      keyword.fail(keyword.text + " takes " + std::to_string(wanted) + " indices and one value");

    Setting setting{keyword, words.back(), {}};
    for (std::size_t k = 0; k + 2 < words.size(); ++k) {
      setting.indices[k] = words[k + 1].whole("an index of " + keyword.text) - 1;
      if (k < wanted && (setting.indices[k] < 0 || setting.indices[k] >= parameters.count()))
        keyword.fail("index " + words[k + 1].text + " of " + keyword.text + " is not one of the " +
                     std::to_string(parameters.count()) +
                     " elements: name all of this file's after the library in pair_coeff");
    }
    if (words.size() > wanted + 2)
      remark(setting, "takes " + std::to_string(wanted) + " indices; the others are ignored");
    found->second.apply(setting);
  }

  void finish()
  {
    for (int a = 0; a < parameters.count(); ++a) {
      Angular &weights = parameters.elements[a].weights;
      weights[0] += augmentation * 3.0 / 5.0 * weights[2];
      for (int b = a + 1; b < parameters.count(); ++b) fill_in_compound(a, b);
    }
    for (const auto &check : last_checks) check();
  }

 private:
  struct Keyword {
    std::size_t indices;
    std::function<void(const Setting &)> apply;
  };

  void remark(const Setting &setting, const std::string &text)
  {
    remarks.push_back({setting.keyword.line, setting.keyword.text + " " + text});
  }

  /// One of 0 to `highest`. LAMMPS drops a fraction, and reads any other number as `otherwise`.
  int choice(const Setting &setting, int highest, int otherwise = 0)
  {
    const double whole = std::trunc(setting.real());
    const int taken = whole >= 0 && whole <= highest ? static_cast<int>(whole) : otherwise;
    if (taken != setting.real())
      remark(setting, "= " + setting.value.text + " acts as " + std::to_string(taken));
    return taken;
  }

  void add_global_keywords()
  {
    const auto add = [&](const char *name, auto apply) { keywords[name] = {0, apply}; };
    add("rc", [this](const Setting &s) { parameters.cutoff = s.value.positive("rc"); });
    add("delr", [this](const Setting &s) {
      parameters.cutoff_width = s.real() == 0.0 ? 0.0 : s.value.positive("delr");
    });
    add("gsmooth_factor", [this](const Setting &s) { parameters.smoothing = s.real(); });
    add("augt1", [this](const Setting &s) {
      augmentation = std::trunc(s.real());
      if (s.real() != 0.0 && s.real() != 1.0)
        remark(s, "is neither 0 nor 1: its whole part is a factor");
    });
    add("ialloy",
        [this](const Setting &s) { parameters.averaging = static_cast<Averaging>(choice(s, 2)); });
    add("erose_form", [this](const Setting &s) { parameters.form_of_binding = choice(s, 2); });
    add("mixture_ref_t",
        [this](const Setting &s) { parameters.mixed_background = choice(s, 1) == 1; });
    add("bkgd_dyn", [this](const Setting &s) { parameters.plain_background = choice(s, 1) == 1; });
    add("emb_lin_neg",
        [this](const Setting &s) { parameters.linear_below_zero = choice(s, 1, 1) == 1; });
  }

  /// LAMMPS takes most values only with the lower index first.
  template <class Value> void set_if_ordered(const Setting &setting, Value &place, Value value)
  {
    if (setting.indices[0] <= setting.indices[1]) {
      place = value;
      return;
    }
    last_checks.emplace_back([this, setting, &place, value] {
      if (place != value)
        remark(setting, "is ignored here: put the lower of its first two indices first");
    });
  }

  void add_element_keywords()
  {
    const auto of = [this](const Setting &s) -> Reference & {
      return parameters.reference(s.indices[0], s.indices[1]);
    };
    keywords["rho0"] = {
        1, [this](const Setting &s) { parameters.elements[s.indices[0]].density = s.real(); }};
    for (const auto &[name, member] : {std::pair{"Ec", &Reference::energy},
                                       {"re", &Reference::distance},
                                       {"alpha", &Reference::stiffness},
                                       {"attrac", &Reference::attraction},
                                       {"repuls", &Reference::repulsion}})
      keywords[name] = {2, [this, of, member = member](const Setting &s) {
                          set_if_ordered(s, of(s).*member, s.real());
                        }};
    for (const auto &[name, member] :
         {std::pair{"Cmin", &Ellipses::low}, {"Cmax", &Ellipses::high}})
      keywords[name] = {
          3, [this, member = member](const Setting &s) {
            set_if_ordered(s,
                           parameters.screening(s.indices[0], s.indices[1], s.indices[2]).*member,
                           s.real());
          }};
    keywords["delta"] = {
        2, [this, of](const Setting &s) {
          set_if_ordered(s, of(s).formation, s.real());
          if (s.real() != 0.0 && s.indices[0] <= s.indices[1])
            last_checks.emplace_back([this, s, &reference = of(s)] {
              if (std::count(mixed_energies.begin(), mixed_energies.end(), &reference) == 0)
                remark(s, "is ignored, since Ec is given");
            });
        }};
    keywords["lattce"] = {
        2, [this, of](const Setting &s) { set_if_ordered(s, of(s).lattice, lattice_of(s)); }};
    keywords["theta"] = {2, [of](const Setting &s) { of(s).angle = s.real(); }};
    keywords["nn2"] = {
        2, [this, of](const Setting &s) { of(s).second_neighbors = choice(s, 1) == 1; }};
    keywords["zbl"] = {2, [this, of](const Setting &s) { of(s).zbl = choice(s, 1) == 1; }};
  }

  static Lattice lattice_of(const Setting &setting)
  {
    const std::optional<Lattice> lattice = lattice_named(setting.value.text);
    if (!lattice)
      setting.value.fail("there is no lattice " + setting.value.quoted() +
                         ". They are: fcc bcc hcp sc dia dia3 dim lin zig tri b1 b2 l12 c11 ch4");
    if (setting.indices[0] == setting.indices[1] &&
        (lattice == Lattice::l12 || lattice == Lattice::c11))
      setting.value.fail("the lattice " + setting.value.text + " needs two elements");
    return *lattice;
  }

  /// What is not given, or 0, is a mean of the two elements'.
  void fill_in_compound(int a, int b)
  {
    Reference &both = parameters.reference(a, b);
    const Reference &first = parameters.reference(a, a), &second = parameters.reference(b, b);
    if (both.energy == 0.0) {
      double share = 0.5;
      if (both.lattice == Lattice::l12) share = 0.75;
      if (both.lattice == Lattice::c11)
        share = first.lattice == Lattice::dia ? 2.0 / 3.0 : 1.0 / 3.0;
      both.energy = share * first.energy + (1.0 - share) * second.energy - both.formation;
      mixed_energies.push_back(&both);
    }
    if (both.stiffness == 0.0) both.stiffness = (first.stiffness + second.stiffness) / 2.0;
    if (both.distance == 0.0) both.distance = (first.distance + second.distance) / 2.0;
  }

  Parameters &parameters;
  std::vector<Remark> &remarks;
  std::map<std::string, Keyword> keywords;
  std::vector<std::function<void()>> last_checks;
  std::vector<const Reference *> mixed_energies;
  double augmentation = 1.0;
};

}  // namespace

void read_settings(const std::string &text, Parameters &parameters, std::vector<Remark> &remarks)
{
  Reader reader(parameters, remarks);
  for (const std::vector<Word> &words : lines_of_words(text, "=(),'")) reader.read(words);
  reader.finish();
}

}  // namespace martensite::meam
